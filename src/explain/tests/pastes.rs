//! Tests that the sixteen numbers are extracted from pasted text.

use super::explain;
use super::styles::STYLES;
use crate::explain::error::SingularCause;
use crate::explain::paste::Paste;
use crate::explain::{Answer, ExplainError, Known, Layout};

fn values(text: &str) -> Result<[f64; 16], ExplainError> {
    Paste::parse_words(&[text]).map(|pastes| pastes[0].matrix(Layout::ColumnMajor).value.to_cols_array())
}

#[test]
fn every_style_gives_up_its_numbers_even_when_they_look_like_labels() {
    let whole = [0.0, 1.0, 2.0, 3.0, 4.0, 4.0, 16.0, -1.0, 0.0, 0.0, 1.0, 0.0, -3.0, 2.0, 0.0, 1.0];
    for style in STYLES {
        for expected in [whole, whole.map(|value| value * 0.125)] {
            let text = style.print(&expected.map(|value| value.to_string()));
            assert_eq!(values(&text), Ok(expected), "{}: {text}", style.name);
        }
    }
}

#[test]
fn numbers_are_read_in_any_spelling() {
    let spellings = [
        ("−1.5", -1.5),
        ("1.5e−3", 0.0015),
        ("+2.5E+02f", 250.0),
        (".5", 0.5),
        ("-.5f", -0.5),
        ("2.f", 2.0),
        ("1_000.0_f64", 1000.0),
        ("- 0.25", -0.25),
        ("-11/4", -2.75),
        ("1.0f / 8.0f", 0.125),
        ("\u{a0}7\u{feff}", 7.0),
    ];
    for (spelling, expected) in spellings {
        assert_eq!(values(&format!("{}{spelling}", "0, ".repeat(15))).map(|all| all[15]), Ok(expected), "{spelling}");
    }
}

#[test]
fn matlabs_common_factor_is_multiplied_in() {
    let text = "ans =\n\n   1.0e+03 *\n\n 0.0010 0 0 1.2345\n 0 0.0010 0 0\n 0 0 0.0010 -0.0200\n 0 0 0 0.0010\n";
    let expected = [1.0, 0.0, 0.0, 1234.5, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, -20.0, 0.0, 0.0, 0.0, 1.0];
    assert_eq!((values(text), values(&text.replace('\n', " "))), (Ok(expected), Ok(expected)));
}

#[test]
fn decimal_commas_are_read_when_only_they_make_sixteen() {
    for separator in ["\t", ";", ", "] {
        assert_eq!(values(&["-1,25"; 16].join(separator)), Ok([-1.25; 16]));
    }
}

#[test]
fn a_miscount_is_reported_with_the_count() {
    for count in [1, 2, 15, 17, 20, 48] {
        let numbers = vec!["1.5"; count];
        let rows: Vec<String> = numbers.chunks(4).map(|row| row.join(" ")).collect();
        for text in [numbers.join(" "), rows.join("\n"), format!("float m[16] = {{{}}};", numbers.join("f, "))] {
            assert_eq!(values(&text), Err(ExplainError::WrongCount(count)), "{text}");
        }
    }
    let matrix = format!("mat4({})", ["1.0"; 16].join(", "));
    assert_eq!(values(&format!("{matrix}\n{matrix}\n{matrix}")), Err(ExplainError::WrongCount(48)));
    for text in ["1.5 ".repeat(9), "1.5 ".repeat(12), "1.3 0 0 0  0 1.7 0 0  0 0 -1 -0.2".into()] {
        let count = text.split_whitespace().count();
        assert_eq!(explain(&text, Known::default()).err(), Some(ExplainError::NoCameraOfThatSize(count)));
    }
}

#[test]
fn what_is_not_finite_is_reported_with_its_place() {
    for spelling in ["nan", "-nan(ind)", "NaN", "inf", "-Infinity", "-1.#IND00", "1.#INF", "∞", "1e999", "1/0"] {
        let text = format!("1 0 {spelling} {}", "0 ".repeat(13));
        assert_eq!(values(&text), Err(ExplainError::NotFinite { position: 3 }), "{spelling}");
    }
}

#[test]
fn a_singular_matrix_is_reported_with_its_cause() {
    let cases = [
        ("0 0 0 0  0 0 0 0  0 0 0 0  0 0 0 0", SingularCause::AllZero),
        ("1 0 0 3  0 1 0 2  0 0 1 5  0 0 0 0", SingularCause::NoW),
        ("1 2 3 4  5 6 7 8  9 10 11 12  13 14 15 16", SingularCause::Other),
    ];
    for (text, cause) in cases {
        assert_eq!(explain(text, Known::default()).err(), Some(ExplainError::Singular(cause)), "{text}");
    }
}

#[test]
fn any_text_gets_an_answer_or_an_error() {
    let pieces =
        ["0", "0", "0", "0", "1", "-1", "0.5", "1e-30", "1e30", "-2.25", "1e-320", "é", "[", ")", ":", "\n", "-"];
    let mut random = fastrand::Rng::with_seed(1);
    let mut explained = 0;
    for _ in 0..3000 {
        let text: Vec<&str> = (0..22).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let answer = crate::explain::explain(&[&text.join(" ")], Known::default());
        let Some(explanation) = answer.as_ref().ok().and_then(Answer::camera) else { continue };
        explained += 1;
        assert!(!explanation.readings.is_empty() || !explanation.problems().is_empty(), "{text:?}");
        assert!(explanation.readings.iter().filter_map(|reading| reading.flags()).all(|flags| !flags.contains("NaN")));
    }
    assert!(explained > 50);
}
