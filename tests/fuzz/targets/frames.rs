//! The decoder of the frames that branches send.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hornfork::internal::decode_anything(bytes));
