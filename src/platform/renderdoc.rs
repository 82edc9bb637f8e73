//! RenderDoc's own program, which takes captures and converts them.

pub const COMMAND: &str = "renderdoccmd";

pub const HOW_TO_GET_IT: &str = "RenderDoc was not found: `renderdoccmd` is not on the PATH. On Debian or Ubuntu, \
    `apt install renderdoc`; elsewhere, get it from https://renderdoc.org and add its folder to the PATH";
