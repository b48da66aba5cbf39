use std::fs;

use oneprobe::codegen::{Function, Language, Type};

use crate::{cases, check_answers, command, run};

const STRICT: &str = "-Wall -Wextra -Wconversion -Wpedantic -Werror";

fn check(compiler: &str, program: &str) {
    let (folder, cases) = (tempfile::tempdir().unwrap(), cases::all());
    let folder = folder.path();
    let mut source = cases::with_values(Language::C);
    source.extend(cases.iter().map(|case| case.source(Language::C)));
    assert!(source.is_ascii());
    let names: Vec<_> = cases.iter().map(|case| case.name.as_str()).collect();
    fs::write(folder.join("generated.h"), source).unwrap();
    fs::write(folder.join("main.c"), include_str!("programs/main.c")).unwrap();
    let line = format!("{compiler} {STRICT} -DCASES={} main.c -o main", names.join(","));
    run(&mut command(&line, folder));
    check_answers(&cases, program, folder);
}

#[test]
#[cfg(unix)]
fn c99_gives_the_right_answers() {
    check("cc -std=c99 -O2", "./main");
}

#[test]
#[ignore = "needs g++"]
fn so_does_cpp20_under_sanitizers() {
    check("g++ -std=c++20 -fsanitize=address,undefined -fno-sanitize-recover=all", "./main");
}

#[test]
#[ignore = "needs clang"]
fn so_does_clang() {
    check("clang -std=c99 -O1", "./main");
    check("clang++ -x c++ -std=c++20", "./main");
}

#[test]
#[ignore = "needs a compiler and an emulator for PowerPC"]
fn so_does_a_32_bit_big_endian_processor() {
    check("powerpc-linux-gnu-gcc -std=c99 -static", "qemu-ppc ./main");
}

#[test]
#[ignore = "needs readelf"]
fn it_compiles_alone_and_relocations_do_not_grow_with_the_keys() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let relocations = |keys| {
        let mut function = Function::new(Language::C, "find", [("", Type::Text)]).unwrap();
        for n in 0..keys {
            function.insert(format!("key {n}"), [format!("value {n}")]).unwrap();
        }
        fs::write(folder.join("find.c"), function.build().unwrap()).unwrap();
        run(&mut command(&format!("cc {STRICT} -fPIC -Dfind_LINKAGE=extern -c find.c"), folder));
        assert!(run(&mut command("nm find.o", folder)).contains(" T find\n"));
        run(&mut command("readelf --relocs find.o", folder)).matches(" R_").count()
    };
    assert!(relocations(20_000) < 50);
}
