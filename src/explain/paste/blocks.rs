//! Parses a camera that is stored in several blocks of numbers, such as `extrinsic` and `intrinsic`, or K, R and t.

use glam::{DMat3, DMat4, DQuat, DVec3};

use super::labels::{Form, Hints, numbers, without_labels};
use super::matrix::{Parsed, Paste, Precision};
use super::tokens::{Number, Token, tokens};
use crate::explain::findings::Note;
use crate::explain::known::Layout;
use crate::math::{Axes, Direction, Viewport};

/// OpenCV's and ROS's files put these field names between a matrix's name and its numbers.
const MATRIX_FIELDS: [&str; 4] = ["rows", "cols", "dt", "data"];
/// A label that ends in one of these words includes the word before it, as in `camera matrix`.
const NOUNS: [&str; 4] = ["matrix", "mat", "vector", "parameters"];

/// The numbers between one label and the next.
struct LabelledBlock<'a> {
    /// The label as it was written. It is empty if the numbers have none.
    label: String,
    /// Every token since the end of the previous block.
    tokens: &'a [Token<'a>],
    numbers: Vec<Number>,
}

/// What a block holds, judged by its label and its count of numbers.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Intrinsics, or a projection.
    Lens,
    /// A view matrix or a pose, in one piece.
    View,
    Rotation,
    VectorMeaning(VectorMeaning),
    /// The width or the height of the picture, in pixels.
    Width,
    Height,
    /// The block has as many numbers as a matrix, but its label does not say which kind.
    Matrix,
    Other,
}

/// Picks the camera's blocks by their labels, and lists the others in a note. Returns `None` unless the text has
/// several blocks and at least one is labelled as part of a camera.
pub fn camera_by_labels(text: &str) -> Option<Vec<Parsed>> {
    let tokens = without_labels(&tokens(text));
    let blocks = blocks(&tokens);
    let roles: Vec<Role> = blocks.iter().map(LabelledBlock::role).collect();
    let first = |role: Role| roles.iter().position(|&own| own == role);
    let placement = roles.iter().enumerate().find_map(|(index, role)| match *role {
        Role::VectorMeaning(placement) => Some((index, placement)),
        _ => None,
    });
    let rotation = first(Role::Rotation).or(first(Role::Matrix).filter(|&index| blocks[index].numbers.len() == 9));
    let parts = if first(Role::View).is_none() { rotation.zip(placement) } else { None };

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
        // The rotation's label, such as `R_c2w`, is better evidence of the direction than the vector's. Nerfies calls
        // its world-to-camera rotation `orientation`.
        let label = &blocks[rotation].label;
        let named = direction_in(label).or((label == "orientation").then_some(Direction::ViewFromWorld));
        let placement = match (placement, named) {
            (VectorMeaning::Eye(_), Some(direction)) => VectorMeaning::Eye(direction),
            _ => placement,
        };
        pastes.push(pose(&blocks[rotation].numbers, &blocks[vector].numbers, placement, hints));
        used.extend([rotation, vector]);
    }
    if let Some(Ok(lens)) = used.iter().position(|&index| roles[index] == Role::Lens).map(|place| &mut pastes[place])
        && lens.form == Form::Square3
        && let Some((width, height)) = first(Role::Width).zip(first(Role::Height))
        && let [Some(across), Some(down)] = [width, height].map(|index| blocks[index].whole_number())
        && let Ok(size) = Viewport::new(across, down)
    {
        lens.stated.size = Some(size);
        used.extend([width, height]);
    }
    // K, R and t can also be recognised by their order, whatever they are called.
    let are_all_named = parts.is_some() && used.len() == blocks.len();
    let ends_in_lens_and_vector = roles[roles.len() - 2] == Role::Lens && blocks[blocks.len() - 1].numbers.len() == 3;
    if !are_all_named
        && !ends_in_lens_and_vector
        && let Some(in_order) =
            camera_by_order(text, placement.map_or(VectorMeaning::Translation, |(_, placement)| placement))
    {
        return Some(in_order);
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

impl LabelledBlock<'_> {
    fn role(&self) -> Role {
        let label = self.label.to_lowercase().replace(['_', '.', ' '], "");
        // A label may have a prefix or a suffix, as in `K_02`, `P0`, `t_cw` and `cam_pos`.
        let lower = self.label.to_lowercase();
        let words = lower.split(['_', '.', ' ']).map(|word| word.trim_end_matches(|it: char| it.is_ascii_digit()));
        let is = |names: &[&str]| words.clone().any(|word| names.contains(&word));
        let has = |parts: &[&str]| parts.iter().any(|part| label.contains(part));
        match self.numbers.len() {
            1 if lower == "w" || has(&["width"]) && !has(&["sensor"]) => Role::Width,
            1 if lower == "h" || has(&["height"]) && !has(&["sensor"]) => Role::Height,
            3 if is(&["t"]) || has(&["trans", "tvec"]) => Role::VectorMeaning(VectorMeaning::Translation),
            3 if lower.starts_with('c') && is(&["c"]) || has(&["center", "centre"]) => {
                Role::VectorMeaning(VectorMeaning::Eye(Direction::ViewFromWorld))
            }
            3 if is(&["pos", "loc"]) || has(&["position", "location", "eye", "origin"]) => {
                Role::VectorMeaning(VectorMeaning::Eye(Direction::WorldFromView))
            }
            3 if has(&["rvec"]) => Role::Rotation,
            9 if is(&["r", "rmat"]) || has(&["rot", "orientation"]) => Role::Rotation,
            9 | 12 | 16 if has(&["inv"]) && direction_in(&label).is_none() => Role::Matrix,
            9 | 12 | 16 if is(&["k", "mtx"]) || has(&["intrinsic", "proj", "calib"]) => Role::Lens,
            9 if has(&["cam"]) => Role::Lens,
            12 | 16 if is(&["p"]) => Role::Lens,
            12 | 16 if is(&["rt", "t", "e"]) || direction_in(&label).is_some() => Role::View,
            9 | 12 | 16 => Role::Matrix,
            _ => Role::Other,
        }
    }

    fn whole_number(&self) -> Option<u32> {
        let value = self.numbers.first()?.value;
        (value.fract() == 0.0 && value >= 16.0).then_some(value as u32)
    }

    fn paste(&self) -> Parsed {
        let form = if self.numbers.len() == 16 { Form::Square4 } else { Form::Square3 };
        // The field names `rows` and `cols` must not be taken as hints about the layout.
        let is_own = |token: &&Token| !matches!(token, Token::Word(word) if MATRIX_FIELDS.contains(word));
        let own: Vec<Token> = [Token::Word(&self.label)].iter().chain(self.tokens).filter(is_own).copied().collect();
        Paste::new((self.numbers.clone(), Hints::among(&own, form)))
    }
}

fn direction_in(label: &str) -> Option<Direction> {
    Hints::among(&[Token::Word(label)], Form::Square4).direction
}

fn blocks<'a>(tokens: &'a [Token<'a>]) -> Vec<LabelledBlock<'a>> {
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
            blocks.push(LabelledBlock { label: label.clone(), tokens: own, numbers: numbers(own) });
        }
        rest = after;
    }
    blocks
}

/// `without_labels` replaces a subscript with an empty word, which does not count as a word here.
fn word<'a>(token: &Token<'a>) -> Option<&'a str> {
    match *token {
        Token::Word(word) if !word.is_empty() => Some(word),
        _ => None,
    }
}

/// Returns the last word before a `:` or an `=`, or failing that the last word.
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

/// What the vector next to a rotation means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum VectorMeaning {
    /// The t of `R·x + t`.
    Translation,
    /// The camera's centre. The direction is the one in which the rotation usually maps when the vector has this label.
    Eye(Direction),
}

/// Reads a camera that is stored in separate arrays, as in OpenCV, by their order: optionally K, then R or its
/// Rodrigues vector, and then a vector with this `placement`.
pub fn camera_by_order(text: &str, placement: VectorMeaning) -> Option<Vec<Parsed>> {
    let tokens = without_labels(&tokens(text));
    let hints = Hints::among(&tokens, Form::ThreeByFour);
    let arrays = arrays(&tokens);
    let [lens @ .., rotation, translation] = &arrays[..] else { return None };
    let is_rotation = rotation.len() == 9 || (rotation.len() == 3 && text.contains("rvec"));
    if !is_rotation || translation.len() != 3 || lens.len() > 1 || lens.iter().any(|k| k.len() != 9) {
        return None;
    }
    let pose = pose(rotation, translation, placement, hints);
    Some(lens.iter().map(|k| Paste::new((k.clone(), hints))).chain([pose]).collect())
}

/// Builds a 3×4 matrix from `rotation` and the three numbers of `vector`. `rotation` is either nine numbers in rows, or
/// a Rodrigues vector, whose direction is the axis and whose length is the angle.
fn pose(rotation: &[Number], vector: &[Number], placement: VectorMeaning, hints: Hints) -> Parsed {
    let values = |numbers: &[Number]| numbers.iter().map(|number| number.value).collect::<Vec<_>>();
    let linear = match rotation.len() {
        9 => DMat3::from_cols_slice(&values(rotation)).transpose(),
        _ => DMat3::from_quat(DQuat::from_scaled_axis(DVec3::from_slice(&values(rotation)))),
    };
    let rows = DMat4::from_mat3_translation(linear, DVec3::from_slice(&values(vector))).transpose().to_cols_array();
    let hints = Hints { axes: hints.axes.or(Some(Axes::OpenCv)), ..hints };
    let mut pose = Paste::of(rows[..12].to_vec(), Precision::of(&[rotation, vector].concat()), hints)?;
    pose.stated.layout = Some(Layout::RowMajor);
    if let VectorMeaning::Eye(usual) = placement {
        pose.rotation_beside_eye = Some(usual);
    }
    Ok(pose)
}

/// Splits the numbers into arrays. An array ends at its outermost closing bracket, at a name outside any bracket, or at
/// an empty line.
fn arrays(tokens: &[Token]) -> Vec<Vec<Number>> {
    let (mut depth, mut line_ends) = (0_usize, 0);
    let ends_one = |token: &Token| {
        depth = match token {
            Token::Open(_) => depth + 1,
            Token::Close(_) => depth.saturating_sub(1),
            _ => depth,
        };
        line_ends = if *token == Token::LineEnd { line_ends + 1 } else { 0 };
        depth == 0 && (line_ends > 1 || matches!(token, Token::Close(_) | Token::Word(_)))
    };
    tokens.split(ends_one).map(numbers).filter(|array| !array.is_empty()).collect()
}
