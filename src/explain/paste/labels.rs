//! Interprets the text around a matrix. It tells the entries from indices, sizes, offsets and time stamps, and takes
//! hints from the words.

use std::ops::Range;

use super::tokens::{Bracket, Number, Token};
use crate::explain::known::Layout;
use crate::math::{Axes, Direction};

/// The dimensions that a camera matrix can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Square4,
    /// `[R|t]` or `K[R|t]`.
    ThreeByFour,
    /// K, or R.
    Square3,
}

impl Form {
    pub const ALL: [Self; 3] = [Self::Square4, Self::ThreeByFour, Self::Square3];

    pub fn rows_and_columns(self) -> [usize; 2] {
        [[4, 4], [3, 4], [3, 3]][self as usize]
    }

    pub fn count(self) -> usize {
        self.rows_and_columns().iter().product()
    }
}

/// What a browser's console lists after the values of a typed array.
const PROPERTIES: [&str; 5] = ["ArrayBuffer", "byteLength", "byteOffset", "length", "BYTES_PER_ELEMENT"];

pub fn numbers(tokens: &[Token]) -> Vec<Number> {
    tokens.iter().filter_map(|token| if let Token::Number(number) = token { Some(*number) } else { None }).collect()
}

/// Drops the numbers that are indices or sizes, as in `row 0`, `3:`, `[0]`, `[f32; 16]` and `mat<4, 4, float>`.
pub fn without_labels<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let is_kept = |&(at, _): &(usize, &Token)| !is_label(tokens, at);
    let mut kept: Vec<Token> = tokens.iter().enumerate().filter(is_kept).map(|(_, token)| *token).collect();
    if has_a_bracket_for_each_number(&kept) {
        return kept;
    }
    for (bracket, inside) in groups(&kept) {
        if is_subscript(bracket, &kept[inside.clone()]) {
            kept[inside].fill(Token::Word(""));
        }
    }
    kept
}

/// Finds a matrix in a paste that has other numbers too. It succeeds only if exactly one group of numbers fits.
pub fn embedded_matrix(tokens: &[Token], form: Form) -> Option<Vec<Number>> {
    let (count, [_, columns]) = (form.count(), form.rows_and_columns());
    let lines: Vec<&[Token]> = tokens.split(|token| *token == Token::LineEnd).collect();
    in_one_bracket(tokens, count)
        .or_else(|| if form == Form::Square4 { in_numbered_rows(&lines) } else { None })
        .or_else(|| in_lines(&lines, columns, count))
        .or_else(|| in_lines(&lines, count, count))
}

/// PyGLM prints every entry in brackets of its own. Those brackets must not be taken for subscripts.
fn has_a_bracket_for_each_number(tokens: &[Token]) -> bool {
    let is_boxed =
        |three: &&[Token]| matches!(three, [Token::Open(Bracket::Square), Token::Number(_), Token::Close(_)]);
    let (boxed, fewest) = (tokens.windows(3).filter(is_boxed).count(), Form::Square3.count());
    boxed >= fewest && numbers(tokens).len() < boxed + fewest
}

fn is_label(tokens: &[Token], at: usize) -> bool {
    let names_a_line = |word: &str| ["row", "col", "column"].iter().any(|name| word.eq_ignore_ascii_case(name));
    let follows_name = matches!(tokens[..at].last(), Some(Token::Word(word)) if names_a_line(word));
    let is_property =
        matches!(tokens[..at], [.., Token::Word(word), Token::Assign | Token::Open(_)] if PROPERTIES.contains(&word));
    matches!(tokens[at], Token::Number(number) if number.could_be_index)
        && (follows_name || is_property || tokens.get(at + 1) == Some(&Token::Assign))
}

/// Returns the range of tokens inside each pair of brackets, inner pairs first.
fn groups(tokens: &[Token]) -> Vec<(Bracket, Range<usize>)> {
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match *token {
            Token::Open(bracket) => open.push((bracket, at + 1)),
            Token::Close(closing) => {
                groups.extend(open.pop_if(|(bracket, _)| *bracket == closing).map(|(_, start)| (closing, start..at)));
            }
            _ => {}
        }
    }
    groups
}

fn is_subscript(bracket: Bracket, inside: &[Token]) -> bool {
    const LONGEST_SUBSCRIPT: usize = 16;
    if inside.len() > LONGEST_SUBSCRIPT {
        return false;
    }
    match numbers(inside)[..] {
        // `Array(16)` is a size, but `float(0)` is a value.
        [only] => only.could_be_index && (bracket != Bracket::Round || only.value == 16.0),
        [first, second] => first.could_be_index && second.could_be_index,
        _ => false,
    }
}

fn has_words(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| matches!(token, Token::Word(_)))
}

/// Stray numbers are skipped only if there are words among them. On their own they are a miscount, which should be
/// reported.
fn is_prose(tokens: &[Token]) -> bool {
    has_words(tokens) || numbers(tokens).is_empty()
}

fn in_one_bracket(tokens: &[Token], count: usize) -> Option<Vec<Number>> {
    let places: Vec<usize> = (0..tokens.len()).filter(|&at| matches!(tokens[at], Token::Number(_))).collect();
    let numbers_before = |end: usize| places.partition_point(|&at| at < end);
    let holds_all = |inside: &Range<usize>| numbers_before(inside.end) - numbers_before(inside.start) == count;
    let mut matrices = groups(tokens).into_iter().map(|(_, inside)| inside).filter(holds_all);
    let inside = matrices.next()?;
    let is_alone = matrices.all(|other| other.contains(&inside.start));
    (is_alone && is_prose(&tokens[..inside.start]) && is_prose(&tokens[inside.end..])).then(|| numbers(&tokens[inside]))
}

fn in_lines(lines: &[&[Token]], per_line: usize, count: usize) -> Option<Vec<Number>> {
    let (rows, others): (Vec<&[Token]>, Vec<_>) = lines.iter().partition(|line| numbers(line).len() == per_line);
    (rows.len() * per_line == count && others.into_iter().all(is_prose)).then(|| numbers(&rows.concat()))
}

/// Reads four lines of five numbers, where the first column numbers the rows or the last gives their byte offsets.
fn in_numbered_rows(lines: &[&[Token]]) -> Option<Vec<Number>> {
    let rows: Vec<Vec<Number>> = lines.iter().map(|line| numbers(line)).filter(|row| row.len() == 5).collect();
    let steps_by = |column: usize, step: f64| {
        rows.iter().all(|row| row[column].could_be_index)
            && rows.windows(2).all(|pair| pair[1][column].value - pair[0][column].value == step)
    };
    let values = match rows.len() {
        4 if steps_by(0, 1.0) => 1..5,
        4 if steps_by(4, 4.0) || steps_by(4, 16.0) => 0..4,
        _ => return None,
    };
    Some(rows.iter().flat_map(|row| row[values.clone()].to_vec()).collect())
}

/// Fragments of names that imply a direction, in lower case and without punctuation. The first match wins.
#[rustfmt::skip]
const DIRECTIONS: [(Direction, &[&str]); 2] = [
    (Direction::WorldFromView, &[
        "c2w", "cam2world", "camtoworld", "cameratoworld", "viewtoworld", "localtoworld", "worldfrom", "matrixworld",
        "transformmatrix", "pose",
    ]),
    (Direction::ViewFromWorld, &["w2c", "world2cam", "worldto", "fromworld", "extrinsic", "lookat", "view"]),
];
const AXES: [(Axes, &[&str]); 4] = [
    (Axes::OpenCv, &["opencv", "colmap", "cv2", "rvec", "extrinsic"]),
    (Axes::OpenGl, &["opengl", "glm", "nerf", "blender", "matrixworld", "transformmatrix", "worldtocameramatrix"]),
    (Axes::Direct3d, &["d3d", "directx", "xmmatrix", "localtoworldmatrix"]),
    (Axes::Unreal, &["unreal", "fmatrix"]),
];

/// What the words and line breaks of a paste suggest. Hints decide only where the numbers cannot.
#[derive(Clone, Copy, Debug)]
pub struct Hints {
    pub layout: Layout,
    /// Set if a word names the layout, as opposed to its being guessed from the line breaks.
    pub named_layout: Option<Layout>,
    pub direction: Option<Direction>,
    pub axes: Option<Axes>,
}

impl Default for Hints {
    fn default() -> Self {
        Self { layout: Layout::ColumnMajor, named_layout: None, direction: None, axes: None }
    }
}

impl Hints {
    pub(super) fn among(tokens: &[Token], form: Form) -> Self {
        let plain = |token: &Token| match token {
            Token::Word(word) => Some(word.to_lowercase().replace(['_', '.'], "").replace("transpose", "")),
            _ => None,
        };
        let words: Vec<String> = tokens.iter().filter_map(plain).collect();
        let word_with = |parts: &[&str]| words.iter().find(|word| parts.iter().any(|part| word.contains(part)));

        let layouts: [(_, &[&str]); 2] =
            [(Layout::RowMajor, &["row"]), (Layout::ColumnMajor, &["col", "xaxis", "mat4", "mat3", "elements"])];
        let named_layout = layouts.into_iter().find(|(_, parts)| word_with(parts).is_some()).map(|(layout, _)| layout);
        let lines = tokens.split(|token| *token == Token::LineEnd).filter(|line| !numbers(line).is_empty()).count();
        // Graphics code stores sixteen numbers by columns. The smaller forms come from computer vision, which stores
        // rows.
        let usual = if lines == 4 || form != Form::Square4 { Layout::RowMajor } else { Layout::ColumnMajor };
        let direction = DIRECTIONS.into_iter().find_map(|(direction, parts)| {
            word_with(parts).map(|word| if word.contains("inv") { direction.opposite() } else { direction })
        });
        let axes = AXES.into_iter().find(|(_, parts)| word_with(parts).is_some()).map(|(axes, _)| axes);
        Self { layout: named_layout.unwrap_or(usual), named_layout, direction, axes }
    }
}
