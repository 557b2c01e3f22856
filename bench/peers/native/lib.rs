//! RustFFT and realfft behind a C interface, for addon.cc.
use realfft::RealFftPlanner;
use rustfft::{num_complex::Complex, num_traits::Zero, FftNum, FftPlanner};
use std::slice::{from_raw_parts, from_raw_parts_mut};

pub type Plan = Box<dyn FnMut(*mut u8, *mut u8)>;

fn complex<T: FftNum>(n: usize, lines: usize) -> Plan {
    let fft = FftPlanner::<T>::new().plan_fft_forward(n);
    let mut scratch = vec![Complex::zero(); fft.get_immutable_scratch_len()];
    Box::new(move |input, output| unsafe {
        let input = from_raw_parts(input.cast(), n * lines);
        let output = from_raw_parts_mut(output.cast(), n * lines);
        fft.process_immutable_with_scratch(input, output, &mut scratch);
    })
}

/// It spoils its input.
fn real<T: FftNum>(n: usize, lines: usize) -> Plan {
    let fft = RealFftPlanner::<T>::new().plan_fft_forward(n);
    let mut scratch = fft.make_scratch_vec();
    let bins = n / 2 + 1;
    Box::new(move |input, output| unsafe {
        let inputs = from_raw_parts_mut(input.cast(), n * lines).chunks_exact_mut(n);
        let outputs = from_raw_parts_mut(output.cast(), bins * lines).chunks_exact_mut(bins);
        for (from, to) in inputs.zip(outputs) {
            fft.process_with_scratch(from, to, &mut scratch).unwrap();
        }
    })
}

#[no_mangle]
pub extern "C" fn rustfft_plan(n: usize, lines: usize, is_real: bool, single: bool) -> Box<Plan> {
    Box::new(match (is_real, single) {
        (false, false) => complex::<f64>(n, lines),
        (false, true) => complex::<f32>(n, lines),
        (true, false) => real::<f64>(n, lines),
        (true, true) => real::<f32>(n, lines),
    })
}

#[no_mangle]
pub extern "C" fn rustfft_run(plan: &mut Plan, input: *mut u8, output: *mut u8) {
    plan(input, output);
}

#[no_mangle]
pub extern "C" fn rustfft_free(_: Box<Plan>) {}
