//! The few calls that are made to RenderDoc, and their absence on Apple's systems, where it does not run.

#[cfg(target_vendor = "apple")]
pub use absent::Api;
#[cfg(not(target_vendor = "apple"))]
pub use present::Api;

#[cfg(not(target_vendor = "apple"))]
mod present {
    use std::path::PathBuf;
    use std::ptr;

    use renderdoc::{InputButton, OverlayBits, RenderDoc, V141};

    pub struct Api(RenderDoc<V141>);

    impl Api {
        /// `None` unless RenderDoc is already in the process.
        pub fn find() -> Option<Self> {
            RenderDoc::new().ok().map(Self)
        }

        /// RenderDoc's own F12 would make a second capture, and its banner would be in the picture.
        pub fn silence(&mut self) {
            self.0.set_capture_keys::<InputButton>(&[]);
            self.0.mask_overlay_bits(OverlayBits::NONE, OverlayBits::NONE);
        }

        /// The path that RenderDoc adds a number and an extension to.
        pub fn set_template(&mut self, template: String) {
            self.0.set_capture_file_path_template(template);
        }

        pub fn record<T>(&mut self, draw: impl FnOnce() -> T) -> Option<(T, PathBuf)> {
            let index = self.0.get_num_captures();
            // Null means any device and any window.
            self.0.start_frame_capture(ptr::null(), ptr::null());
            let drawn = draw();
            self.0.end_frame_capture(ptr::null(), ptr::null());
            self.0.get_capture(index).map(|(file, _)| (drawn, file))
        }
    }
}

#[cfg(target_vendor = "apple")]
mod absent {
    /// It has no values, so only `find` can be called.
    pub enum Api {}

    impl Api {
        pub fn find() -> Option<Self> {
            None
        }

        pub fn silence(&mut self) {}

        pub fn set_template(&mut self, _: String) {}

        pub fn record<T>(&mut self, _: impl FnOnce() -> T) -> Option<(T, std::path::PathBuf)> {
            None
        }
    }
}
