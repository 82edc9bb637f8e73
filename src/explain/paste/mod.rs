//! Parses one or two matrices out of text, however a program or a debugger printed them.

mod blocks;
mod colmap;
mod labels;
mod matrix;
mod tokens;

use self::blocks::VectorMeaning;
pub use self::colmap::quaternion_fault;
pub use self::labels::{Form, Hints};
use self::labels::{embedded_matrix, numbers, without_labels};
use self::matrix::Parsed;
pub use self::matrix::Paste;
use self::tokens::{Number, Token, normalized, tokens};
use super::error::ExplainError;

/// A text is not tried as two matrices if it has more places to cut than this, or more bytes than the next limit.
const MAX_CUTS: usize = 200;
const LONGEST_PAIR: usize = 1 << 14;

/// The numbers of one matrix, and what the words around them suggest.
type Written = (Vec<Number>, Hints);

impl Paste {
    /// Parses one matrix or two. Two words are read as one matrix each if possible. Otherwise the words are joined into
    /// one text.
    pub fn parse_words(words: &[&str]) -> Result<Vec<Self>, ExplainError> {
        if let [first, second] = words
            && let (Some(first), Some(second)) = (any_matrix(&normalized(first)), any_matrix(&normalized(second)))
        {
            return [first, second].into_iter().collect();
        }
        let text = normalized(&words.join(if words.len() <= 3 { "\n\n" } else { " " }));
        let one = |found: Option<Written>| found.map(|found| vec![Self::new(found)]);
        // The parsers are ordered from the strictest to those that skip the most text.
        let pastes = with_colmap_lines(&text)
            .or_else(|| blocks::camera_by_labels(&text))
            .or_else(|| blocks::camera_by_order(&text, VectorMeaning::Translation))
            .or_else(|| one(bare(&text, Form::Square4).or_else(|| with_commas(&text, Form::Square4))))
            .or_else(|| lone_matrix(&text).map(|paste| vec![paste]))
            .or_else(|| split_in_two(&text, lone_matrix))
            .or_else(|| one(find(&text, Form::Square4)))
            .or_else(|| split_in_two(&text, any_matrix).or_else(|| halves(&text)))
            .or_else(|| any_matrix(&text).map(|paste| vec![paste]));
        match pastes {
            Some(pastes) if pastes.len() <= 2 => pastes.into_iter().collect(),
            Some(pastes) => Err(ExplainError::TooManyLines(pastes.len())),
            None => Err(ExplainError::WrongCount(count(&text))),
        }
    }
}

/// Parses COLMAP lines. Next to a single such line, the rest of the text may be another matrix, unless it looks like
/// COLMAP's keypoints, which are one line with few zeros.
fn with_colmap_lines(text: &str) -> Option<Vec<Parsed>> {
    let mut pastes = colmap::lines(text)?;
    let rest: Vec<&str> =
        text.lines().filter(|line| colmap::lines(line).is_none() && !numbers(&tokens(line)).is_empty()).collect();
    let zeros = numbers(&tokens(rest.first().unwrap_or(&""))).iter().filter(|number| number.value == 0.0).count();
    if pastes.len() == 1 && (rest.len() > 1 || zeros >= 3) {
        pastes.extend(any_matrix(&rest.join("\n")));
    }
    Some(pastes)
}

fn count(text: &str) -> usize {
    let all = tokens(text);
    Some(numbers(&without_labels(&all)).len()).filter(|&count| count > 0).unwrap_or(numbers(&all).len())
}

/// Parses one matrix of any form, skipping other numbers where it can.
fn any_matrix(text: &str) -> Option<Parsed> {
    let of_colmap = colmap::lines(text).filter(|lines| lines.len() == 1).and_then(|mut lines| lines.pop());
    of_colmap.or_else(|| Form::ALL.into_iter().find_map(|form| find(text, form)).map(Paste::new))
}

/// Parses one matrix of any form from a text that holds no other numbers.
fn lone_matrix(text: &str) -> Option<Parsed> {
    Form::ALL.into_iter().find_map(|form| bare(text, form)).map(Paste::new)
}

fn find(text: &str, form: Form) -> Option<Written> {
    let embedded = || {
        let tokens = without_labels(&tokens(text));
        Some((embedded_matrix(&tokens, form)?, Hints::among(&tokens, form)))
    };
    bare(text, form).or_else(|| with_commas(text, form)).or_else(embedded)
}

fn with_commas(text: &str, form: Form) -> Option<Written> {
    bare(&with_decimal_points(text)?, form)
}

/// Succeeds only if `text` has exactly as many numbers as `form`, not counting labels.
fn bare(text: &str, form: Form) -> Option<Written> {
    let tokens = without_labels(&tokens(text));
    Some((numbers(&tokens), Hints::among(&tokens, form))).filter(|(numbers, _)| numbers.len() == form.count())
}

/// Tries cutting the text into two matrices after each line and each closing bracket. Seven rows could be cut in two
/// places, so a cut before a line that does not start with a number or a bracket is tried first.
fn split_in_two(text: &str, parse: fn(&str) -> Option<Parsed>) -> Option<Vec<Parsed>> {
    let mut cuts: Vec<usize> = text.match_indices(['\n', ')', ']', '}']).map(|(at, _)| at + 1).collect();
    if cuts.len() > MAX_CUTS || text.len() > LONGEST_PAIR {
        return None;
    }
    let starts_a_matrix =
        |line: &str| !matches!(tokens(line).first(), Some(Token::Number(_) | Token::Open(_) | Token::Close(_)));
    let ends_in_last_row =
        |text: &str| numbers(&tokens(text)).iter().rev().take(4).map(|it| it.value).eq([1.0, 0.0, 0.0, 0.0]);
    cuts.sort_by_cached_key(|&at| {
        let (before, after) = text.split_at(at);
        (!before.ends_with('\n') || !after.lines().next().is_some_and(starts_a_matrix), !ends_in_last_row(before))
    });
    cuts.into_iter().find_map(|at| Some(vec![parse(&text[..at])?, parse(&text[at..])?]))
}

/// Splits thirty-two numbers that have no separator into two matrices.
fn halves(text: &str) -> Option<Vec<Parsed>> {
    let tokens = without_labels(&tokens(text));
    let (numbers, hints) = (numbers(&tokens), Hints::among(&tokens, Form::Square4));
    (numbers.len() == 32).then(|| numbers.chunks(16).map(|half| Paste::new((half.to_vec(), hints))).collect())
}

/// Reads `1,5` as one and a half, unless the text has decimal points of its own.
fn with_decimal_points(text: &str) -> Option<String> {
    let bytes = text.as_bytes();
    let is_between_digits = |at: usize| {
        bytes[..at].last().is_some_and(u8::is_ascii_digit) && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
    };
    let has_points = text.match_indices('.').any(|(at, _)| is_between_digits(at));
    let pointed = |(at, letter)| if letter == ',' && is_between_digits(at) { '.' } else { letter };
    (!has_points).then(|| text.char_indices().map(pointed).collect())
}
