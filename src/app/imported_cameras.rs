//! Cameras that come from outside the model: from a pasted matrix, or from a RenderDoc capture.

use crate::explain::capture::{Capture, CapturedCamera};
use crate::explain::{Answer, Explanation, Reading};

/// The cameras of a paste or of a capture. Each has one reading or several, and the user chooses among them.
#[derive(Clone, Debug)]
pub struct ImportedCameras {
    pub title: String,
    pub cameras: Vec<ImportedCamera>,
    /// How two pasted matrices differ, a sentence for each difference.
    pub differences: Vec<String>,
    /// The number of the chosen camera.
    pub camera: usize,
    /// The number of its chosen reading.
    pub reading: usize,
    /// Why the viewer could not take the chosen reading as its camera.
    pub refusal: Option<String>,
}

#[derive(Clone, Debug)]
pub struct ImportedCamera {
    pub name: String,
    /// Where it was found, if it is from a capture.
    pub place: Option<String>,
    pub explanation: Explanation,
}

impl ImportedCameras {
    fn new(title: String, cameras: Vec<ImportedCamera>) -> Self {
        Self { title, cameras, differences: Vec::new(), camera: 0, reading: 0, refusal: None }
    }

    pub fn of_paste(answer: &Answer) -> Self {
        let imported = |(name, it): (&str, &Explanation)| ImportedCamera {
            name: name.into(),
            place: None,
            explanation: it.clone(),
        };
        match answer {
            Answer::Two(pair) if pair.camera.is_none() => Self {
                differences: pair.differences.iter().map(ToString::to_string).collect(),
                ..Self::new(
                    "Two pasted matrices".into(),
                    ["first", "second"].into_iter().zip(&pair.matrices).map(imported).collect(),
                )
            },
            _ => Self::new("Pasted camera".into(), answer.camera().map(|it| imported(("", it))).into_iter().collect()),
        }
    }

    pub fn of_capture(name: String, capture: Capture) -> Self {
        let imported = |(index, CapturedCamera { place, explanation, .. })| ImportedCamera {
            name: format!("camera {index}"),
            place: Some(place),
            explanation,
        };
        Self::new(name, capture.cameras.into_iter().enumerate().map(imported).collect())
    }

    pub fn chosen(&self) -> &ImportedCamera {
        &self.cameras[self.camera]
    }

    /// The answer is `None` for a matrix that is no camera.
    pub fn chosen_reading(&self) -> Option<&Reading> {
        self.chosen().explanation.readings.get(self.reading)
    }
}
