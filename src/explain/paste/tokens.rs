//! Splits pasted text into numbers, words and the punctuation that tells a value from a label.

/// The kinds of bracket: `()`, `[]`, `{}` and `<>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Angle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Number(Number),
    /// A name, which may hold digits: `mat4x4`, `m00`, `4x4`.
    Word(&'a str),
    Open(Bracket),
    Close(Bracket),
    /// `:` or `=`, which ends a label.
    Assign,
    LineEnd,
}

/// A number, and how precisely it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    /// Significant digits, trailing zeros included.
    pub digits: i32,
    /// The place of the last digit: 3 for `0.125` and for `1.25e-1`.
    pub decimals: i32,
    /// Whether it was written as bare digits, as an index or a size would be.
    pub could_be_index: bool,
}

impl Number {
    fn exact(value: f64) -> Self {
        Self { value, digits: 0, decimals: 0, could_be_index: false }
    }

    /// Scales in decimal, so that 0.0010 times 1,000 is exactly 1.
    fn times_power_of_ten(self, exponent: i16) -> Self {
        if exponent == 0 {
            return self;
        }
        let value = format!("{}e{exponent}", self.value).parse().unwrap_or(self.value);
        Self { value, decimals: self.decimals - i32::from(exponent), could_be_index: false, ..self }
    }
}

const TYPE_SUFFIXES: &[&str] = &["", "f", "F", "f16", "f32", "f64", "d", "h", "lf", "LF", "L"];

/// Replaces what typesetting and string escapes put in place of minus signs and white space.
pub fn normalized(text: &str) -> String {
    let minus_signs = ['−', '–', '—', '‐', '‑', '‒', '﹣', '－'];
    let plain = text.replace(minus_signs, "-").replace('∞', "inf").replace('×', "x");
    plain.replace("\\n", "\n").replace("\\t", " ").replace("\\r", " ").replace("\r\n", "\n").replace('\r', "\n")
}

pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut scanner = Scanner { rest: text, tokens: Vec::new(), common_exponent: 0 };
    while let Some(next) = scanner.rest.chars().next() {
        if !scanner.skip_comment_or_colour() && !scanner.take_common_factor() {
            let token = scanner.signed_number().map(Token::Number).or_else(|| scanner.word_or_mark(next));
            scanner.tokens.extend(token);
        }
    }
    scanner.tokens
}

struct Scanner<'a> {
    rest: &'a str,
    tokens: Vec<Token<'a>>,
    /// The exponent of the common factor that MATLAB prints above a matrix, as in `1.0e+03 *`. It applies until the
    /// next `=`.
    common_exponent: i16,
}

impl<'a> Scanner<'a> {
    fn skip_comment_or_colour(&mut self) -> bool {
        if let Some(comment) = self.rest.strip_prefix("/*") {
            self.rest = comment.split_once("*/").map_or("", |(_, after)| after);
        } else if self.rest.starts_with("//") || self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|letter| letter != '\n');
        } else if let Some(code) = self.rest.strip_prefix("\u{1b}[") {
            self.rest = code.split_once(char::is_alphabetic).map_or("", |(_, after)| after);
        } else {
            return false;
        }
        true
    }

    fn take_common_factor(&mut self) -> bool {
        let factor = self.rest.strip_prefix("1.").map(|zeros| zeros.trim_start_matches('0')).and_then(exponent);
        let found =
            factor.and_then(|(exponent, rest)| Some((exponent, rest.trim_start_matches(' ').strip_prefix('*')?)));
        let Some((exponent, rest)) = found else { return false };
        self.common_exponent = exponent;
        self.rest = rest;
        true
    }

    fn signed_number(&mut self) -> Option<Number> {
        let (number, rest) = match self.rest.strip_prefix('-') {
            Some(after_sign) => {
                // A dash and a space that begin a line are a bullet.
                let begins_line = matches!(self.tokens.last(), None | Some(Token::LineEnd));
                let (number, rest) =
                    fraction(if begins_line { after_sign } else { after_sign.trim_start_matches(' ') })?;
                (Number { value: -number.value, could_be_index: false, ..number }, rest)
            }
            None => fraction(self.rest)?,
        };
        self.rest = rest;
        Some(number.times_power_of_ten(self.common_exponent))
    }

    fn word_or_mark(&mut self, next: char) -> Option<Token<'a>> {
        if is_in_word(next) {
            let (word, rest) = split_while(self.rest, |letter| is_in_word(letter) || letter == '.');
            self.rest = rest;
            return Some(Token::Word(word));
        }
        self.rest = &self.rest[next.len_utf8()..];
        if next == '=' {
            self.common_exponent = 0;
        }
        Some(match next {
            '(' => Token::Open(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            '{' => Token::Open(Bracket::Curly),
            '<' => Token::Open(Bracket::Angle),
            ')' => Token::Close(Bracket::Round),
            ']' => Token::Close(Bracket::Square),
            '}' => Token::Close(Bracket::Curly),
            '>' => Token::Close(Bracket::Angle),
            ':' | '=' => Token::Assign,
            '\n' => Token::LineEnd,
            _ => return None,
        })
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '$'
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|letter| !belongs(letter)).unwrap_or(text.len()))
}

/// Parses a number or a quotient such as `11/9`, and returns it with the text after it.
fn fraction(text: &str) -> Option<(Number, &str)> {
    let (number, rest) = not_finite(text).or_else(|| decimal(text))?;
    let divisor = rest.trim_start_matches(' ').strip_prefix('/').and_then(|after| decimal(after.trim_start()));
    Some(divisor.map_or((number, rest), |(divisor, rest)| (Number::exact(number.value / divisor.value), rest)))
}

/// Parses `nan`, `inf` and `Infinity`, and Microsoft's `1.#INF` and `1.#IND`.
fn not_finite(text: &str) -> Option<(Number, &str)> {
    let microsoft = text.strip_prefix("1.#");
    let (word, rest) = split_while(microsoft.unwrap_or(text), is_in_word);
    let is_named = ["nan", "inf", "infinity"].iter().any(|name| word.eq_ignore_ascii_case(name));
    (is_named || microsoft.is_some()).then_some((Number::exact(f64::NAN), rest))
}

fn decimal(text: &str) -> Option<(Number, &str)> {
    let (mantissa, rest) = split_while(text, |letter| letter.is_ascii_digit() || letter == '.' || letter == '_');
    let starts_with_digit = text.strip_prefix('.').unwrap_or(text).starts_with(|letter: char| letter.is_ascii_digit());
    let mantissa = starts_with_digit.then(|| mantissa.replace('_', ""))?;
    let (exponent, rest) = exponent(rest).unwrap_or((0, rest));
    let (suffix, rest) = split_while(rest, is_in_word);
    if !TYPE_SUFFIXES.contains(&suffix.trim_start_matches('_')) {
        return None;
    }
    let count = |digits: &str| digits.bytes().filter(u8::is_ascii_digit).take(400).count() as i32;
    let number = Number {
        value: format!("{mantissa}e{exponent}").parse().ok()?,
        digits: count(mantissa.trim_start_matches(['0', '.'])),
        decimals: mantissa.split_once('.').map_or(0, |(_, fraction)| count(fraction)) - i32::from(exponent),
        could_be_index: !mantissa.contains('.') && exponent == 0 && suffix.is_empty(),
    };
    Some((number, rest))
}

fn exponent(text: &str) -> Option<(i16, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let (_, rest) = split_while(signed.strip_prefix(['-', '+']).unwrap_or(signed), |letter| letter.is_ascii_digit());
    Some((signed[..signed.len() - rest.len()].parse().ok()?, rest))
}
