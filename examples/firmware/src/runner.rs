// Runs `Example`, a job from examples/, on the board's UART, and fails if it takes more RAM than
// its budget. Ctrl-D ends the input, and Ctrl-P makes the next byte plain data.
//
// It is included rather than imported, since each example has its own copy of the trait.

use board::serial::Serial;
use example::job::Job;

board::exit_on_panic!();

const END: u8 = 0x04;
const ESCAPE: u8 = 0x10;

static mut JOB: Example = Example::NEW;
static mut CHUNK: [u8; 64] = [0; 64];

#[board::entry]
fn main() -> ! {
    let (result, stack) = board::stack::peak(|_| serve(), &[]);
    result.unwrap();
    let (state, budget) = (size_of::<Example>(), Example::RAM_BUDGET);
    let total = state + stack;
    board::eprintln!("RAM: {state} B of state + {stack} B of stack = {total} B, of {budget} B");
    board::exit((total > budget).into())
}

/// Hands over a chunk when it is full or its line has ended, as a driver with DMA might.
fn serve() -> core::fmt::Result {
    let (job, chunk) = (&raw mut JOB, &raw mut CHUNK);
    // SAFETY: nothing else names these statics, and this is called once.
    let (job, chunk) = unsafe { (&mut *job, &mut *chunk) };
    let mut serial = Serial::open();
    let mut length = 0;
    loop {
        chunk[length] = match serial.receive() {
            END => break,
            ESCAPE => serial.receive(),
            byte => byte,
        };
        length += 1;
        if length == chunk.len() || chunk[length - 1] == b'\n' {
            feed(job, &chunk[..length], &mut serial)?;
            length = 0;
        }
    }
    feed(job, &chunk[..length], &mut serial)?;
    finish(job, &mut serial)
}

// Inlined, the frame of one would stay on the stack during the other.
#[inline(never)]
fn feed(job: &mut Example, chunk: &[u8], serial: &mut Serial) -> core::fmt::Result {
    job.feed(chunk, serial)
}

#[inline(never)]
fn finish(job: &mut Example, serial: &mut Serial) -> core::fmt::Result {
    job.finish(serial)
}
