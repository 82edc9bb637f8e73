//! Whether any of the window can be seen. A Wayland compositor needs no asking: it sends a hidden window no frames.

use winit::window::Window;

pub struct Visibility {
    pub is_covered: bool,
    x11: Option<x11::Mapping>,
}

impl Visibility {
    pub fn new(window: &Window) -> Self {
        Self { is_covered: false, x11: x11::Mapping::of(window) }
    }

    /// A window that comes back into sight is asked to draw, so there is no need to ask this again until then.
    pub fn is_hidden(&self, window: &Window) -> bool {
        let is_put_away =
            || window.is_minimized() == Some(true) || self.x11.as_ref().is_some_and(|it| it.is_unmapped());
        // Asking costs a round trip to the display, and a window that has the focus has not been put away.
        self.is_covered || (!window.has_focus() && is_put_away())
    }
}

#[cfg(all(unix, not(target_vendor = "apple")))]
mod x11 {
    use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
    use x11rb::protocol::xproto::{ConnectionExt, MapState};
    use x11rb::rust_connection::RustConnection;

    /// winit does not tell of a window that is unmapped, so the server is asked.
    pub struct Mapping {
        server: RustConnection,
        window: u32,
    }

    impl Mapping {
        pub fn of(window: &super::Window) -> Option<Self> {
            let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
            Some(Self { server: RustConnection::connect(None).ok()?.0, window: handle.window as u32 })
        }

        pub fn is_unmapped(&self) -> bool {
            let attributes = self.server.get_window_attributes(self.window).ok().and_then(|asked| asked.reply().ok());
            attributes.is_some_and(|attributes| attributes.map_state != MapState::VIEWABLE)
        }
    }
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
mod x11 {
    pub enum Mapping {}

    impl Mapping {
        pub fn of(_: &super::Window) -> Option<Self> {
            None
        }

        pub fn is_unmapped(&self) -> bool {
            match *self {}
        }
    }
}
