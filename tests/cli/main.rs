//! Tests of the real binary, each in a scratch folder and under a timeout.

#[path = "../support/brute.rs"]
mod brute;
mod completion;
mod configurations;
mod curating;
mod processes;
mod scratch;

mod auxiliary;
mod closure;
mod counting;
mod decoration;
mod diff;
mod docs;
mod encodings;
mod engines;
mod entails;
mod equiv;
mod faults;
mod feature_models;
mod fixtures;
mod forget;
mod formats;
mod keys;
mod limits;
mod lint;
mod notation;
mod one_path;
mod ontologies;
mod output;
mod paper;
mod programs;
mod reading;
mod scripts;
mod size;
mod slices;
mod solvers;
mod terminal;
mod unread;
mod warnings;
mod whole_models;
