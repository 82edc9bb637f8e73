//! Formats an answer as text for the terminal.

use glam::DMat4;

use super::input::QueryResults;
use crate::explain::capture::{Capture, CapturedCamera};
use crate::explain::{Answer, Explanation, Handedness, Pair, ProjectedPoint, Reading, figure, number, numbers, row};
use crate::text::counted;

pub fn answer(answer: &Answer, results: &QueryResults) -> String {
    let sections = match answer {
        Answer::One(it) => [vec![format!("{}.", headline(it))], in_full(it, results)].concat(),
        Answer::Two(pair) => match &pair.camera {
            Some(camera) => [vec![of_two_parts(pair)], in_full(camera, results)].concat(),
            None => comparison(pair),
        },
    };
    sections.join("\n\n")
}

/// Describes the `chosen` camera in full, with its `results`, and the others briefly.
pub fn capture(capture: &Capture, chosen: usize, results: &QueryResults) -> String {
    let count = counted(capture.cameras.len() as u64, "camera");
    let describe = |(index, camera): (usize, &CapturedCamera)| {
        let (explanation, mut rows) = (&camera.explanation, found_rows(camera));
        let title = format!("Camera {index}: {}", headline(explanation));
        if index == chosen {
            return [vec![section(&title, columns(&rows))], in_full(explanation, results)].concat();
        }
        rows.extend(explanation.readings.first().map(|it| row("reading", it.summary())));
        vec![section(&title, [columns(&rows), bullets(explanation.problems())].concat())]
    };
    let choice = if capture.cameras.len() > 1 { " --camera chooses the one to explain in full." } else { "" };
    let opening = format!("{count} in this {} capture.{choice}", capture.api);
    [opening].into_iter().chain(capture.cameras.iter().enumerate().flat_map(describe)).collect::<Vec<_>>().join("\n\n")
}

fn found_rows(camera: &CapturedCamera) -> Vec<[String; 2]> {
    [row("found", camera.place.clone())].into_iter().chain(camera.usage().map(|usage| row("used by", usage))).collect()
}

fn headline(explanation: &Explanation) -> String {
    let kind = explanation.kind_in_words(explanation.readings.first());
    if explanation.shape.is_none() { kind } else { format!("{kind}, {}", explanation.layout.name()) }
}

fn of_two_parts(Pair { matrices: [first, second], .. }: &Pair) -> String {
    section("One camera, in two matrices", columns(&[row("first", headline(first)), row("second", headline(second))]))
}

fn comparison(pair: &Pair) -> Vec<String> {
    let verdict = match &pair.differences[..] {
        [] => "The two are the same, as far as their digits go.".to_owned(),
        differences => section("Differences", bullets(differences)),
    };
    let describe = |(name, matrix): (&str, &Explanation)| {
        let guess = if matrix.is_guess() { "; its likeliest reading" } else { "" };
        let rows = matrix.readings.first().map(Reading::rows).unwrap_or_default();
        section(&format!("{name}: {}{guess}", headline(matrix)), [columns(&rows), bullets(matrix.problems())].concat())
    };
    [verdict].into_iter().chain(["First", "Second"].into_iter().zip(&pair.matrices).map(describe)).collect()
}

fn in_full(explanation: &Explanation, results: &QueryResults) -> Vec<String> {
    let (likeliest, notes) = (explanation.readings.first(), explanation.notes());
    let title = if explanation.readings.len() == 1 { "Reading" } else { "Likeliest reading" };
    let sections = [
        likeliest.map(|reading| section(title, columns(&reading.rows()))),
        Some(match explanation.problems() {
            [] => explanation.all_clear().to_owned(),
            problems => section("Problems", bullets(problems)),
        }),
        results.projected.as_ref().map(point),
        other_readings(explanation),
        (!notes.is_empty()).then(|| section("Notes", bullets(notes))),
        Some(likeliest.and_then(matching_projection).unwrap_or_else(|| {
            section("The matrix, written to multiply a column vector", matrix_lines(explanation.matrix))
        })),
        likeliest.and_then(viewer_command),
        // This section is not indented, so that it can be pasted into Python.
        results.converted.as_ref().map(|source| format!("Converted\n{source}")),
    ];
    sections.into_iter().flatten().collect()
}

fn other_readings(explanation: &Explanation) -> Option<String> {
    let describe = |reading: &Reading| {
        let flags: Vec<_> =
            explanation.distinctions(reading).into_iter().map(|(flag, value)| [flag, value].concat()).collect();
        [vec![flags.join(" ")], reading.brief()].concat()
    };
    let lines: Vec<_> = explanation.readings.iter().skip(1).map(describe).collect();
    (!lines.is_empty())
        .then(|| section("The numbers cannot tell it from these, which the flags choose", columns(&lines)))
}

fn matching_projection(reading: &Reading) -> Option<String> {
    let lens = reading.lens.filter(|lens| lens.pinhole.is_some())?;
    let (projection, convention) = (lens.projection()?, lens.clip.convention);
    let (near, far) = (number(projection.near()), number(projection.far()));
    let title = format!(
        "The projection that matches, with --clip {convention} --near {near} --far {far}, for a camera that looks along -z"
    );
    Some(section(&title, matrix_lines(projection.clip_from_view(lens.clip))))
}

fn point(projected: &ProjectedPoint) -> String {
    let side = if projected.distance < 0.0 { "behind" } else { "in front of" };
    let mut rows = vec![row("distance", format!("{} {side} the eye", number(projected.distance.abs())))];
    rows.extend(projected.view.map(|view| row("view", numbers(view.to_array()))));
    rows.extend(projected.clip.map(|clip| row("clip", numbers(clip.to_array()))));
    rows.extend(projected.ndc.map(|ndc| row("ndc", numbers(ndc.to_array()))));
    // Behind the eye, the divide by w gives a pixel that nothing is drawn on.
    let is_drawn = projected.distance > 0.0 || projected.outside.is_empty();
    if is_drawn && let Some((at, size)) = projected.pixel {
        rows.push(row("pixel", format!("{} of {}x{}", numbers(at.to_array()), size.width(), size.height())));
    }
    for (side, by) in &projected.outside {
        rows.push(row("outside", format!("the {side} plane, by {}", figure(*by, 4))));
    }

    let verdict = match (projected.clip, projected.outside.is_empty()) {
        (None, _) => "",
        (Some(_), true) => " is in view",
        (Some(_), false) => " is clipped",
    };
    section(&format!("Point {}{verdict}", numbers(projected.point.to_array())), columns(&rows))
}

fn viewer_command(reading: &Reading) -> Option<String> {
    let title = match reading.pose.handedness() {
        Handedness::Right => "To see it in the viewer",
        Handedness::Left => {
            "To see it in the viewer, which is right-handed (z is negated here; negate your points' z too)"
        }
    };
    Some(section(title, vec![format!("clipspace {}", reading.flags()?)]))
}

const LINE_WIDTH: usize = 100;

fn matrix_lines(matrix: DMat4) -> Vec<String> {
    let cells = [0, 1, 2, 3].map(|row| matrix.row(row).to_array().map(number));
    let width = |column: usize| cells.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let line = |row: &[String; 4]| [0, 1, 2, 3].map(|column| format!("{:>1$}", row[column], width(column))).join("  ");
    cells.iter().map(line).collect()
}

fn section(title: &str, lines: Vec<String>) -> String {
    lines.iter().fold(title.to_owned(), |text, line| text + "\n  " + line)
}

fn columns(rows: &[impl AsRef<[String]>]) -> Vec<String> {
    let cells = |column: usize| rows.iter().filter_map(move |row| row.as_ref().get(column));
    let width = |column: usize| cells(column).map(|cell| cell.chars().count()).max().unwrap_or(0);
    let padded = |(column, cell): (usize, &String)| format!("{cell:0$}   ", width(column));
    let line = |cells: &[String]| cells.iter().enumerate().map(padded).collect::<String>().trim_end().to_owned();
    rows.iter().map(|row| line(row.as_ref())).collect()
}

/// Formats each item as a bullet, wrapped with a hanging indent.
fn bullets(items: &[impl ToString]) -> Vec<String> {
    let mut lines = Vec::new();
    for item in items {
        let mut line = "-".to_owned();
        for word in item.to_string().split(' ') {
            if line.chars().count() + word.chars().count() + "   ".len() > LINE_WIDTH {
                lines.push(std::mem::replace(&mut line, " ".to_owned()));
            }
            line = line + " " + word;
        }
        lines.push(line);
    }
    lines
}
