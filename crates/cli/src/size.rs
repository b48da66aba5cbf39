//! Sizes on the command line.

pub(crate) fn parse(text: &str) -> Result<u64, &'static str> {
    Some(parse_or_zero(text)?).filter(|&bytes| bytes > 0).ok_or("it must be more than 0")
}

/// Such as `256M` or `1.5GiB`. Units are powers of 1024, as in `sort -S`.
pub(crate) fn parse_or_zero(text: &str) -> Result<u64, &'static str> {
    const WRONG: &str = "it must be a number of bytes with K, M, G or T after it, such as 256M";
    let (number, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let power = match unit.trim().to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(WRONG),
    };
    Ok((number.parse::<f64>().map_err(|_| WRONG)? * 1024f64.powi(power)) as u64)
}

#[cfg(test)]
mod tests {
    #[test]
    fn units_are_binary() {
        let sizes = ["100", "256M", "256 mb", "1.5GiB"].map(super::parse);
        assert_eq!(sizes, [100, 256 << 20, 256 << 20, 3 << 29].map(Ok));
        assert!(
            ["", "M", "0", "-1G", "1,5G", "1X", "1e9"]
                .iter()
                .all(|text| super::parse(text).is_err())
        );
    }
}
