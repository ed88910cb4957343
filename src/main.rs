use std::process::ExitCode;

fn main() -> ExitCode {
    vouchsafe::main()
}
