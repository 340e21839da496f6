//! The kernel for 64-bit ARM.
#![allow(unsafe_code)]

pub mod chain;
mod quad;
mod rows;
mod simd;

/// Stands for NEON, which every processor that this is compiled for has.
#[derive(Clone, Copy, Debug)]
pub struct Neon;
