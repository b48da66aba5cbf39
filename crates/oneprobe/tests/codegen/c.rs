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

fn table_of(keys: usize) -> String {
    let mut function = Function::new(Language::C, "find", [("", Type::Text)]).unwrap();
    for n in 0..keys {
        function.insert(format!("a key of some length, {n}"), [format!("value {n}")]).unwrap();
    }
    function.build().unwrap()
}

#[test]
#[ignore = "needs g++ and readelf"]
fn c_and_cpp_share_one_copy_with_few_relocations() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let user = "#include \"find.c\"\nint main() { return find(\"a key of some length, 7\", 23)[6] != '7'; }";
    fs::write(folder.join("user.cpp"), user).unwrap();
    fs::write(folder.join("find.c"), table_of(20_000)).unwrap();
    run(&mut command(&format!("cc {STRICT} -fPIC -Dfind_IMPLEMENTATION -c find.c"), folder));
    run(&mut command(&format!("g++ {STRICT} -Dfind_DECLARATIONS user.cpp find.o"), folder));
    run(&mut command("./a.out", folder));
    assert!(run(&mut command("readelf --relocs find.o", folder)).matches(" R_").count() < 50);
}

#[test]
#[cfg(unix)]
fn a_small_buffer_gets_no_warning_and_a_second_table_of_one_name_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let compile = |source: String| {
        fs::write(folder.path().join("user.c"), source).unwrap();
        command(&format!("cc {STRICT} -O2 -c user.c"), folder.path())
    };
    run(&mut compile(table_of(3) + "const char *f(size_t len) { return find(\"ab\", len); }\n"));
    assert!(!compile(table_of(3) + &table_of(4)).output().unwrap().status.success());
}
