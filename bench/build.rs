//! Compiles the C++ peer, for this processor if the Rust code is.

fn main() {
    const SOURCE: &str = "src/system/boost.cpp";
    println!("cargo::rerun-if-changed={SOURCE}");
    let mut build = cc::Build::new();
    build.cpp(true).std("c++20").define("NDEBUG", None).warnings_into_errors(true).file(SOURCE);
    if std::env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| flags.contains("native")) {
        build.flag("-march=native");
    }
    build.compile("boost_peer");
}
