//! Tells the matrix's numbers from the others in a paste: indices, sizes, offsets and time stamps.

use std::ops::Range;

use super::form::Form;
use super::tokens::{Bracket, Number, Token};

/// What a browser's console lists after the values of a typed array.
const PROPERTIES: [&str; 5] = ["ArrayBuffer", "byteLength", "byteOffset", "length", "BYTES_PER_ELEMENT"];

pub fn numbers(tokens: &[Token]) -> Vec<Number> {
    tokens.iter().filter_map(|token| if let Token::Number(number) = token { Some(*number) } else { None }).collect()
}

/// Drops the numbers of `row 0`, `3:`, `[0]`, `[f32; 16]`, `mat<4, 4, float>` and their like.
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

/// The numbers of a matrix that stand together in a paste that has more, if just one set does.
pub fn embedded_matrix(tokens: &[Token], form: Form) -> Option<Vec<Number>> {
    let (count, [_, columns]) = (form.count(), form.rows_and_columns());
    let lines: Vec<&[Token]> = tokens.split(|token| *token == Token::LineEnd).collect();
    in_one_bracket(tokens, count)
        .or_else(|| in_numbered_rows(&lines).filter(|_| form == Form::Square4))
        .or_else(|| in_lines(&lines, columns, count))
        .or_else(|| in_lines(&lines, count, count))
}

/// As PyGLM prints them. They are then no subscripts.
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

/// The inside of each pair of brackets, inner pairs first.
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

/// Stray numbers are passed over only among words. On their own they are a miscount, which the user should hear of.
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

/// Four lines of five, where the first column counts the rows or the last gives their byte offsets.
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
