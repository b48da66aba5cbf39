//! Compares short byte strings without a call.

#[inline(always)]
pub(crate) fn same_bytes(left: &[u8], right: &[u8]) -> bool {
    let len = right.len();
    if left.len() != len {
        return false;
    }
    if (8..=32).contains(&len) {
        // No branch at 16 bytes, since real keys fall on both sides of it.
        let words = |bytes| crate::hash::two_pairs(bytes);
        let ([[a, b], [c, d]], [[e, f], [g, h]]) = (words(left), words(right));
        (a ^ e) | (b ^ f) | (c ^ g) | (d ^ h) == 0
    } else if (33..=64).contains(&len) {
        same_ends::<32>(left, right)
    } else if (4..8).contains(&len) {
        same_ends::<4>(left, right)
    } else {
        core::hint::cold_path();
        left == right
    }
}

/// Whether two strings of one length, from `N` to `2 N`, are equal.
#[inline(always)]
pub(crate) fn same_ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
    let tail = right.len() - N;
    left[..N] == right[..N] && left[tail..tail + N] == right[tail..]
}

#[cfg(test)]
mod tests {
    use super::same_bytes;

    #[test]
    fn every_byte_and_the_length_count() {
        let zeros = [0; 81];
        for len in 0..80 {
            assert!(same_bytes(&zeros[..len], &zeros[1..=len]));
            assert!(!same_bytes(&zeros[..len], &zeros[..=len]));
            for place in 0..len {
                let mut other = zeros;
                other[place] = 1;
                assert!(!same_bytes(&zeros[..len], &other[..len]), "byte {place} of {len}");
            }
        }
    }
}
