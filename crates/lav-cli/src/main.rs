//! The `lav` command.

mod allocator;

fn main() -> std::process::ExitCode {
    if lav_cli::is_address_space_capped() {
        allocator::share_arenas();
    }
    lav_cli::main(std::env::args_os().skip(1)).into()
}
