//! The head of an HTTP request through httparse.

use core::mem::MaybeUninit;
use httparse::Request;

/// Hands `read` a whole head of up to 16 headers.
pub fn head<'input, T>(
    input: &'input [u8],
    read: impl FnOnce(&Request<'_, 'input>) -> T,
) -> Option<T> {
    let mut headers = [MaybeUninit::uninit(); 16];
    let mut request = Request::new(&mut []);
    let status = request.parse_with_uninit_headers(input, &mut headers);
    status.ok()?.is_complete().then(|| read(&request))
}
