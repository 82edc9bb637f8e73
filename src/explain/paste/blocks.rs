//! A camera file with labelled blocks of numbers, such as `extrinsic`, `intrinsic` and a range of depths.
//!
//! The labels say which blocks are the camera. A note names the others.

use super::form::Form;
use super::hints::Hints;
use super::labels::{numbers, without_labels};
use super::matrix::{Parsed, Paste};
use super::parts::{self, Placement};
use super::tokens::{Number, Token, tokens};
use crate::explain::axes::Direction;
use crate::explain::findings::Note;

/// OpenCV's and ROS's files put these between a matrix's name and its numbers.
const MATRIX_FIELDS: [&str; 4] = ["rows", "cols", "dt", "data"];
/// A label that ends in one of these takes in the word before it.
const NOUNS: [&str; 4] = ["matrix", "mat", "vector", "parameters"];

/// The numbers between one label and the next.
struct Block<'a> {
    /// As it is written. It is empty if the numbers have no label.
    label: String,
    /// From the end of the block before.
    tokens: &'a [Token<'a>],
    numbers: Vec<Number>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Intrinsics, or a projection.
    Lens,
    /// A view matrix or a pose, in one piece.
    View,
    Rotation,
    Placement(Placement),
    /// It has as many numbers as a matrix, and a label that says nothing more.
    Matrix,
    Other,
}

/// `None` unless the text has several blocks, and the label of one says that it is part of a camera.
pub fn camera(text: &str) -> Option<Vec<Parsed>> {
    let tokens = without_labels(&tokens(text));
    let blocks = blocks(&tokens);
    let roles: Vec<Role> = blocks.iter().map(Block::role).collect();
    let first = |role: Role| roles.iter().position(|&own| own == role);
    let placement = roles.iter().enumerate().find_map(|(index, role)| match *role {
        Role::Placement(placement) => Some((index, placement)),
        _ => None,
    });
    let rotation = first(Role::Rotation).or(first(Role::Matrix).filter(|&index| blocks[index].numbers.len() == 9));
    let parts = rotation.zip(placement).filter(|_| first(Role::View).is_none());

    let is_matrix = |index: &usize| matches!(roles[*index], Role::Lens | Role::View | Role::Matrix);
    let mut matrices: Vec<usize> = (0..blocks.len()).filter(is_matrix).collect();
    if matrices.len() > 2 || parts.is_some() {
        matrices.retain(|&index| [first(Role::Lens), first(Role::View)].contains(&Some(index)));
    }
    let is_named = parts.is_some() || matrices.iter().any(|&index| roles[index] != Role::Matrix);
    // A word among the sixteen numbers of one matrix must not cut its last row off.
    let is_one_matrix = numbers(&tokens).len() == 16 && matrices.iter().any(|&index| blocks[index].numbers.len() == 12);
    if !is_named || blocks.len() < 2 || is_one_matrix {
        return None;
    }

    let mut pastes: Vec<Parsed> = matrices.iter().map(|&index| blocks[index].paste()).collect();
    let mut used = matrices;
    if let Some((rotation, (vector, placement))) = parts {
        let hints = Hints::among(&tokens, Form::ThreeByFour);
        // A name such as `R_c2w` says more than the vector's name does.
        let placement = match (placement, direction_in(&blocks[rotation].label)) {
            (Placement::Eye(_), Some(direction)) => Placement::Eye(direction),
            _ => placement,
        };
        pastes.push(parts::pose(&blocks[rotation].numbers, &blocks[vector].numbers, placement, hints));
        used.extend([rotation, vector]);
    }
    let others = (0..blocks.len()).filter(|index| !used.contains(index));
    let passed_over: Vec<_> = others.map(|index| (blocks[index].label.clone(), blocks[index].numbers.len())).collect();
    if let Some(Ok(paste)) = pastes.first_mut()
        && !passed_over.is_empty()
    {
        paste.notes.push(Note::PassedOver(passed_over));
    }
    Some(pastes)
}

impl Block<'_> {
    fn role(&self) -> Role {
        let label = self.label.to_lowercase().replace(['_', '.', ' '], "");
        // Datasets number their cameras, as in `K_02` and `P0`.
        let name = label.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let name = ["camera", "cam"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name);
        let is = |names: &[&str]| names.contains(&name);
        let has = |parts: &[&str]| parts.iter().any(|part| label.contains(part));
        match self.numbers.len() {
            3 if is(&["c"]) || has(&["center", "centre"]) => Role::Placement(Placement::Eye(Direction::ViewFromWorld)),
            3 if is(&["pos"]) || has(&["position", "location", "eye", "origin"]) => {
                Role::Placement(Placement::Eye(Direction::WorldFromView))
            }
            3 if is(&["t", "tm2c", "tw2c"]) || has(&["trans", "tvec"]) => Role::Placement(Placement::Translation),
            3 if has(&["rvec"]) => Role::Rotation,
            9 if is(&["r", "rm2c", "rw2c", "rc2w", "rmat"]) || has(&["rot", "orientation"]) => Role::Rotation,
            9 | 12 | 16 if is(&["k", "mtx"]) || has(&["intrinsic", "proj", "calib"]) => Role::Lens,
            9 if has(&["cam"]) => Role::Lens,
            12 | 16 if is(&["p"]) => Role::Lens,
            12 | 16 if is(&["rt", "t", "e"]) || direction_in(&label).is_some() => Role::View,
            9 | 12 | 16 => Role::Matrix,
            _ => Role::Other,
        }
    }

    fn paste(&self) -> Parsed {
        let form = if self.numbers.len() == 16 { Form::Square4 } else { Form::Square3 };
        // The words of other fields say nothing of this block's layout.
        let is_own = |token: &&Token| !matches!(token, Token::Word(word) if MATRIX_FIELDS.contains(word));
        let own: Vec<Token> = [Token::Word(&self.label)].iter().chain(self.tokens).filter(is_own).copied().collect();
        Paste::new((self.numbers.clone(), Hints::among(&own, form)))
    }
}

fn direction_in(label: &str) -> Option<Direction> {
    Hints::among(&[Token::Word(label)], Form::Square4).direction
}

fn blocks<'a>(tokens: &'a [Token<'a>]) -> Vec<Block<'a>> {
    let (mut blocks, mut rest, mut label) = (Vec::new(), tokens, String::new());
    while let Some(start) = rest.iter().position(|token| matches!(token, Token::Number(_))) {
        let (own, after) = rest.split_at(start + block_length(&rest[start..]));
        let field = own[..start].iter().rev().find_map(word).filter(|word| MATRIX_FIELDS.contains(word));
        label = match label_in(&own[..start]) {
            Some(new) => new,
            None if field.is_some() => label,
            None => String::new(),
        };
        if field.is_none_or(|field| field == "data") {
            blocks.push(Block { label: label.clone(), tokens: own, numbers: numbers(own) });
        }
        rest = after;
    }
    blocks
}

/// An erased subscript is an empty word, and counts as none.
fn word<'a>(token: &Token<'a>) -> Option<&'a str> {
    match *token {
        Token::Word(word) if !word.is_empty() => Some(word),
        _ => None,
    }
}

/// The last word before a `:` or an `=`, or failing that the last word.
fn label_in(tokens: &[Token]) -> Option<String> {
    let is_name = |at: &usize| word(&tokens[*at]).is_some_and(|word| !MATRIX_FIELDS.contains(&word));
    let is_assigned_to = |at: &usize| tokens.get(at + 1) == Some(&Token::Assign);
    let is_value = |at: &usize| matches!(tokens[..*at], [.., Token::Word("dt"), Token::Assign]);
    let mut names = (0..tokens.len()).rev().filter(is_name).filter(|at| !is_value(at));
    let at = names.clone().find(is_assigned_to).or_else(|| names.next())?;
    let name = word(&tokens[at])?;
    Some(match tokens[..at].last().and_then(word) {
        Some(before) if NOUNS.contains(&name.to_lowercase().as_str()) => format!("{before} {name}"),
        _ => name.to_owned(),
    })
}

/// A block ends at a word, at an empty line, or where a square of numbers is followed by a line of another length.
fn block_length(tokens: &[Token]) -> usize {
    let end = tokens.iter().position(|token| word(token).is_some()).unwrap_or(tokens.len());
    let (mut length, mut row_lengths) = (0, Vec::new());
    for line in tokens[..end].split_inclusive(|token| *token == Token::LineEnd) {
        let count = numbers(line).len();
        let side = row_lengths.len();
        let is_square = matches!(side, 3 | 4) && row_lengths.iter().all(|&row| row == side);
        if line == [Token::LineEnd] || (is_square && count > 0 && count != side) {
            break;
        }
        length += line.len();
        if count > 0 {
            row_lengths.push(count);
        }
    }
    length
}
