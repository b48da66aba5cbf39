//! The least of TIFF, GIF and PDF that carries streams to other programs and back.

use std::io::Write;

/// A page of one row for each length and its LZW strip.
pub(super) fn tiff(strips: &[(usize, Vec<u8>)]) -> Vec<u8> {
    let mut file = b"II*\0".to_vec();
    for (length, strip) in strips {
        let start = file.len() + 4;
        let directory = start + strip.len().next_multiple_of(2);
        file.extend((directory as u32).to_le_bytes());
        file.extend(strip);
        file.resize(directory, 0);
        // Width, height, depth, LZW, black is zero, the strip's place, its rows and its size.
        let tags = [
            (256, *length),
            (257, 1),
            (258, 8),
            (259, 5),
            (262, 1),
            (273, start),
            (278, 1),
            (279, strip.len()),
        ];
        file.extend((tags.len() as u16).to_le_bytes());
        for (tag, value) in tags {
            file.extend([tag | 4 << 16, 1, value as u32].map(u32::to_le_bytes).as_flattened());
        }
    }
    [file, vec![0; 4]].concat()
}

/// The one strip of each page of a little-endian file.
pub(super) fn tiff_strips(file: &[u8]) -> Vec<Vec<u8>> {
    let number = |at: usize, bytes| {
        file[at..][..bytes].iter().rfold(0, |high, &low| high << 8 | usize::from(low))
    };
    let (mut directory, mut strips) = (number(4, 4), Vec::new());
    while directory != 0 {
        let tags = directory + 2..directory + 2 + 12 * number(directory, 2);
        let value =
            |tag| number(tags.clone().step_by(12).find(|&at| number(at, 2) == tag).unwrap() + 8, 4);
        strips.push(file[value(273)..][..value(279)].to_vec());
        directory = number(tags.end, 4);
    }
    strips
}

/// An image for each length and its stream. One too long for a row must be a multiple of 1024.
pub(super) fn gif(code_size: u8, images: &[(usize, Vec<u8>)]) -> Vec<u8> {
    let mut file = b"GIF87a\0\x20\0\x20".to_vec();
    file.extend([0xf0 | (code_size - 1), 0, 0]);
    file.extend(vec![0; 3 << code_size]);
    for &(length, ref stream) in images {
        let [width, height] = if length > 8192 { [1024, length / 1024] } else { [length, 1] };
        file.push(b',');
        file.extend([0, 0, width as u16, height as u16].map(u16::to_le_bytes).as_flattened());
        file.extend([0, code_size]);
        stream.chunks(255).for_each(|block| file.extend([&[block.len() as u8], block].concat()));
        file.push(0);
    }
    [file, b";".to_vec()].concat()
}

/// The streams of a file with a global palette alone, and no extensions.
pub(super) fn gif_images(file: &[u8]) -> Vec<Vec<u8>> {
    let (mut rest, mut images) = (&file[13 + (6 << (file[10] & 7))..], Vec::new());
    while rest[0] == b',' {
        let mut stream = Vec::new();
        rest = &rest[11..];
        while let &length @ 1.. = rest.split_off_first().unwrap() {
            stream.extend(rest.split_off(..usize::from(length)).unwrap());
        }
        images.push(stream);
    }
    images
}

/// One blank page, and a catalogue that refers to the streams.
pub(super) fn pdf(early_change: bool, streams: &[Vec<u8>]) -> Vec<u8> {
    let references: String =
        (4..4 + streams.len()).map(|number| format!("{number} 0 R ")).collect();
    let mut objects = vec![
        format!("<</Type/Catalog/Pages 2 0 R/Streams[{references}]>>").into_bytes(),
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>".to_vec(),
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]/Resources<<>>>>".to_vec(),
    ];
    let filter =
        format!("/Filter/LZWDecode/DecodeParms<</EarlyChange {}>>", u8::from(early_change));
    for stream in streams {
        let head = format!("<</Length {}{filter}>>\nstream\n", stream.len());
        objects.push([head.as_bytes(), stream, b"\nendstream"].concat());
    }
    let (mut file, mut places) = (b"%PDF-1.4\n".to_vec(), "0000000000 65535 f \n".to_string());
    for (object, number) in objects.iter().zip(1..) {
        places += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    let (size, start) = (objects.len() + 1, file.len());
    let trailer = format!("trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{start}\n%%EOF");
    writeln!(file, "xref\n0 {size}\n{places}{trailer}").unwrap();
    file
}

/// The streams of a file as qpdf writes it.
pub(super) fn pdf_streams(mut file: &[u8]) -> Vec<Vec<u8>> {
    let up_to = |file: &mut &[u8], mark: &[u8]| {
        let at = file.windows(mark.len()).position(|window| window == mark)?;
        Some(String::from_utf8_lossy(&file.split_off(..at + mark.len())?[..at]).into_owned())
    };
    let mut streams = Vec::new();
    while up_to(&mut file, b"/Length ").is_some() {
        let length = up_to(&mut file, b" >>\nstream\n").unwrap().parse().unwrap();
        streams.push(file.split_off(..length).unwrap().to_vec());
    }
    streams
}
