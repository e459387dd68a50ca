fn main() -> std::process::ExitCode {
    tertium::cli::main()
}
