//! The `panelscope` command.

fn main() -> std::process::ExitCode {
    panelscope::cli::run()
}
