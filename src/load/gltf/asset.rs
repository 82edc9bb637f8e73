//! A parsed file, with its binary data at hand.

use super::buffers::Buffers;
use super::schema::Document;
use crate::load::job::Job;

pub struct Asset<'a> {
    pub document: &'a Document,
    pub buffers: Buffers<'a>,
    pub job: &'a Job<'a>,
}
