//! An answer in words.

use super::extras::Extras;
use super::layout::{bullets, columns, matrix_lines, section};
use crate::explain::capture::{Capture, Found};
use crate::explain::{Answer, Explanation, Handedness, Landing, Pair, Reading, figure, number, numbers, row};
use crate::text::counted;

pub fn answer(answer: &Answer, extras: &Extras) -> String {
    let sections = match answer {
        Answer::One(it) => [vec![format!("{}.", headline(it))], in_full(it, extras)].concat(),
        Answer::Two(pair) => match &pair.camera {
            Some(camera) => [vec![of_two_parts(pair)], in_full(camera, extras)].concat(),
            None => comparison(pair),
        },
    };
    sections.join("\n\n")
}

/// The `chosen` camera in full, with its `extras`, and the others in brief.
pub fn capture(capture: &Capture, chosen: usize, extras: &Extras) -> String {
    let count = counted(capture.cameras.len() as u64, "camera");
    let describe = |(index, camera): (usize, &Found)| {
        let (explanation, mut rows) = (&camera.explanation, found_rows(camera));
        let title = format!("Camera {index}: {}", headline(explanation));
        if index == chosen {
            return [vec![section(&title, columns(&rows))], in_full(explanation, extras)].concat();
        }
        rows.extend(explanation.readings.first().map(|it| row("reading", it.summary())));
        vec![section(&title, [columns(&rows), bullets(explanation.problems())].concat())]
    };
    let choice = if capture.cameras.len() > 1 { " --camera chooses the one to explain in full." } else { "" };
    let opening = format!("{count} in this {} capture.{choice}", capture.api);
    [opening].into_iter().chain(capture.cameras.iter().enumerate().flat_map(describe)).collect::<Vec<_>>().join("\n\n")
}

fn found_rows(camera: &Found) -> Vec<[String; 2]> {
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

fn in_full(explanation: &Explanation, extras: &Extras) -> Vec<String> {
    let (likeliest, notes) = (explanation.readings.first(), explanation.notes());
    let title = if explanation.readings.len() == 1 { "Reading" } else { "Likeliest reading" };
    let sections = [
        likeliest.map(|reading| section(title, columns(&reading.rows()))),
        Some(match explanation.problems() {
            [] => explanation.all_clear().to_owned(),
            problems => section("Problems", bullets(problems)),
        }),
        extras.landing.as_ref().map(point),
        other_readings(explanation),
        (!notes.is_empty()).then(|| section("Notes", bullets(notes))),
        Some(likeliest.and_then(matching_projection).unwrap_or_else(|| {
            section("The matrix, written to multiply a column vector", matrix_lines(explanation.matrix))
        })),
        likeliest.and_then(viewer_command),
        // Not indented, so that it can be pasted into Python.
        extras.converted.as_ref().map(|source| format!("Converted\n{source}")),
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
