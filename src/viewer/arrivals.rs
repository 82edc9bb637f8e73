//! Putting a model that has been read on show, and going back when the GPU cannot hold it.

use anyhow::Context;

use super::loader::{Loaded, Purpose};
use super::open_model::OpenModel;
use super::open_window::OpenWindow;
use super::options::Options;
use crate::render::GpuError;

/// A model has failed on the GPU, after the one before it had made room.
pub struct Setback {
    purpose: Purpose,
    error: anyhow::Error,
}

impl OpenWindow {
    /// A model that cannot be read leaves the scene that was there, unless there was none.
    pub fn receive(&mut self, loaded: Loaded) -> anyhow::Result<Option<Setback>> {
        let Some(finished) = self.loader.accept(loaded) else { return Ok(None) };
        let purpose = finished.purpose.clone();
        let viewport = self.screen.viewport().unwrap_or(self.model.session.viewport());
        self.wake();
        match self.model.successor(finished, viewport) {
            Ok(model) => return self.replace_model(model, purpose),
            Err(error) if matches!(purpose, Purpose::First(_)) => return Err(error),
            Err(error) => self.notices.trouble(format!("{error:#}")),
        }
        Ok(None)
    }

    /// Starts again on a new device, as wgpu may give up one that has run out of memory.
    pub fn recover(self, Setback { purpose, error }: Setback, options: &Options) -> anyhow::Result<Self> {
        let stand_in = self.model.stand_in()?;
        let (shell, loader) = self.without_device();
        let mut window = Self::new(shell, stand_in, loader, options).with_context(|| format!("{error:#}"))?;
        if let Purpose::Dropped = purpose {
            window.notices.trouble(format!("{error:#}. Going back to {}", window.model.source.name()));
            window.loader.start(window.model.source.clone(), Purpose::Restore);
        } else {
            window.notices.trouble(format!("{error:#}. F5 tries again"));
        }
        window.wake();
        Ok(window)
    }

    /// The GPU may have room for only one of the two.
    fn replace_model(&mut self, mut model: OpenModel, purpose: Purpose) -> anyhow::Result<Option<Setback>> {
        self.model.unload(&self.screen.gpu);
        let Err(fault) = model.upload(&self.screen.gpu, self.format) else {
            self.show(model, &purpose);
            return Ok(None);
        };
        let is_the_models = matches!(fault, GpuError::OutOfMemory | GpuError::Unfit { .. } | GpuError::Failed(_));
        let error = anyhow::Error::new(fault).context(model.source.name());
        if let Purpose::First(_) = purpose {
            self.model = model;
            return Err(error);
        }
        if is_the_models { Ok(Some(Setback { purpose, error })) } else { Err(error) }
    }

    fn show(&mut self, mut model: OpenModel, purpose: &Purpose) {
        if !matches!(purpose, Purpose::Restore) {
            let of_view = std::mem::take(&mut model.session.warnings);
            self.notices
                .warnings(&model.source.name(), &[of_view, model.session.world.scene().warnings.clone()].concat());
        }
        self.model = model;
        self.gui.inspector.reset();
        self.mouse.let_go_of_scene();
        self.fingers.cancel();
    }
}
