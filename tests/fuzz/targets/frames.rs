//! The decoder of the frames that branches send.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hornfork::__decode_frames(bytes));
