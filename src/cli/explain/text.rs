//! An explanation in words and aligned columns.

use glam::{DMat4, DVec2};

use crate::explain::{Explanation, Handedness, Landing, Lens, Reading, Shape, figure};
use crate::math::{ClipSpace, ProjectionKind};

const DIGITS: usize = 6;
const LINE_WIDTH: usize = 100;

pub fn report(explanation: &Explanation, landing: Option<&Landing>) -> String {
    let mut sections = vec![headline(explanation)];
    let (likeliest, others) = explanation.readings.split_first().unzip();
    let others = others.unwrap_or_default();
    let title = if others.is_empty() { "Reading" } else { "Likeliest reading" };
    sections.extend(likeliest.map(|reading| section(title, columns(&reading_rows(reading)))));
    sections.push(match &explanation.problems[..] {
        [] => "No problems found.".to_owned(),
        problems => section("Problems", bullets(problems)),
    });
    sections.extend(landing.map(point));
    sections.extend((!others.is_empty()).then(|| other_readings(others)));
    sections.extend((!explanation.notes.is_empty()).then(|| section("Notes", bullets(&explanation.notes))));
    sections.push(section("The matrix, written to multiply a column vector", matrix_lines(explanation.matrix)));
    sections.extend(likeliest.and_then(viewer_command));
    sections.join("\n\n")
}

fn headline(explanation: &Explanation) -> String {
    let projection = |kind| match kind {
        ProjectionKind::Perspective => "A perspective projection",
        ProjectionKind::Orthographic => "An orthographic projection",
    };
    let layout = explanation.layout.name();
    match explanation.shape {
        None => "Not a camera matrix.".to_owned(),
        Some(Shape::View) => format!("A view matrix, {layout}."),
        Some(Shape::Projection(kind)) => format!("{}, {layout}.", projection(kind)),
        Some(Shape::Product(kind)) => format!("{} times a view matrix, {layout}.", projection(kind)),
    }
}

fn reading_rows(reading: &Reading) -> Vec<[String; 2]> {
    let pose = &reading.pose;
    let mut rows = reading.lens.as_ref().map(lens_rows).unwrap_or_default();
    rows.extend([
        row("eye", numbers(pose.eye.tidy().to_array())),
        row("gaze", numbers(pose.gaze.tidy().to_array())),
        row("up", numbers(pose.up.tidy().to_array())),
        row("space", format!("{}-handed", pose.handedness().name())),
    ]);
    rows
}

fn lens_rows(lens: &Lens) -> Vec<[String; 2]> {
    let (height, aspect, shift) = (lens.height.tidy(), lens.aspect.tidy(), lens.tidy_shift());
    let size = match lens.kind {
        ProjectionKind::Perspective => {
            let fov_x = 2.0 * (aspect * (height / 2.0).to_radians().tan()).atan().to_degrees();
            row("field of view", format!("{}° vertical, {}° horizontal", number(height), figure(fov_x, 4)))
        }
        ProjectionKind::Orthographic => row("height", number(height)),
    };
    let mut rows = vec![
        row("clip", format!("{} ({})", clip_name(lens), clip_summary(lens.clip))),
        row("near", number(lens.near.tidy())),
        row("far", number(lens.far.tidy())),
        size,
        row("aspect", number(aspect)),
    ];
    rows.extend((shift != DVec2::ZERO).then(|| row("off-centre by", format!("{} windows", numbers(shift.to_array())))));
    rows
}

fn clip_name(lens: &Lens) -> String {
    format!("{}{}", lens.clip.convention, if lens.is_reversed() { ", reverse-Z" } else { "" })
}

fn clip_summary(clip: ClipSpace) -> String {
    let (near, far) = (clip.ndc_box().left_bottom_near, clip.ndc_box().right_top_far);
    format!("y {}, depth {} at near and {} at far", if far.y > 0.0 { "up" } else { "down" }, near.z, far.z)
}

fn other_readings(readings: &[Reading]) -> String {
    let describe = |reading: &Reading| {
        let pose = &reading.pose;
        let space = format!("{}-handed", pose.handedness().name());
        let direction =
            |name: &str, vector: [f64; 3]| format!("{name} {}", vector.map(|part| figure(part, 3)).join(", "));
        match &reading.lens {
            None => vec![space, direction("gaze", pose.gaze.tidy().to_array())],
            Some(lens) => vec![
                clip_name(lens),
                space,
                format!("near {}", number(lens.near.tidy())),
                format!("far {}", number(lens.far.tidy())),
                direction("up", pose.up.tidy().to_array()),
            ],
        }
    };
    let title = match readings[0].lens {
        Some(_) => "The same numbers also fit (choose with --clip)",
        None => "The same numbers also fit",
    };
    section(title, columns(&readings.iter().map(describe).collect::<Vec<_>>()))
}

fn point(landing: &Landing) -> String {
    let side = if landing.distance < 0.0 { "behind" } else { "in front of" };
    let mut rows = vec![row("distance", format!("{} {side} the eye", number(landing.distance.abs())))];
    rows.extend(landing.view.map(|view| row("view", numbers(view.to_array()))));
    rows.extend(landing.clip.map(|clip| row("clip", numbers(clip.to_array()))));
    rows.extend(landing.ndc.map(|ndc| row("ndc", numbers(ndc.to_array()))));
    // Behind the eye, the divide by w gives a pixel that nothing is drawn on.
    let pixel = landing.pixel.filter(|_| landing.distance > 0.0 || landing.outside.is_empty());
    rows.extend(
        pixel.map(|(at, size)| {
            row("pixel", format!("{} of {}x{}", numbers(at.to_array()), size.width(), size.height()))
        }),
    );
    rows.extend(
        landing.outside.iter().map(|(side, by)| row("outside", format!("the {side} plane, by {}", figure(*by, 4)))),
    );

    let verdict = match (landing.clip, landing.outside.is_empty()) {
        (None, _) => "",
        (Some(_), true) => " is in view",
        (Some(_), false) => " is clipped",
    };
    section(&format!("Point {}{verdict}", numbers(landing.point.to_array())), columns(&rows))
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

fn matrix_lines(matrix: DMat4) -> Vec<String> {
    let cells = [0, 1, 2, 3].map(|row| matrix.row(row).to_array().map(number));
    let width = |column: usize| cells.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let line = |row: &[String; 4]| [0, 1, 2, 3].map(|column| format!("{:>1$}", row[column], width(column))).join("  ");
    cells.iter().map(line).collect()
}

fn number(value: f64) -> String {
    // An eye far from zero needs its units and a few decimals.
    let whole_digits = value.abs().log10().clamp(0.0, 12.0) as usize + 1;
    if value == f64::INFINITY { "infinite".to_owned() } else { figure(value, DIGITS.max(whole_digits + 2)) }
}

fn numbers<const N: usize>(values: [f64; N]) -> String {
    values.map(number).join(", ")
}

fn row(label: &str, value: String) -> [String; 2] {
    [label.to_owned(), value]
}

fn section(title: &str, lines: Vec<String>) -> String {
    lines.iter().fold(title.to_owned(), |text, line| text + "\n  " + line)
}

fn columns(rows: &[impl AsRef<[String]>]) -> Vec<String> {
    let width = |column: usize| rows.iter().map(|row| row.as_ref()[column].chars().count()).max().unwrap_or(0);
    let padded = |(column, cell): (usize, &String)| format!("{cell:0$}   ", width(column));
    let line = |cells: &[String]| cells.iter().enumerate().map(padded).collect::<String>().trim_end().to_owned();
    rows.iter().map(|row| line(row.as_ref())).collect()
}

/// Each item as a paragraph, wrapped under its dash.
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
