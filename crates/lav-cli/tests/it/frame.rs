//! What all commands share.

use crate::support::{json, refused, text};

#[test]
fn every_command_shows_an_example() {
    let help = text(&["--help"], "");
    let listing = help.split("Commands:\n").nth(1).unwrap();
    let commands: Vec<_> = (listing.lines().take_while(|line| !line.is_empty()))
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&command| command != "help")
        .collect();
    assert!(commands.contains(&"completions"));
    for command in commands {
        let help = text(&[command, "--help"], "");
        let example = help.split("\nExample").nth(1).unwrap_or_default();
        assert!(example.contains(&format!("lav {command}")), "{help}");
    }
}

#[test]
fn json_carries_the_seed() {
    let result = json(&["completions", "bash", "--seed", "7"], "");
    assert_eq!(result["seed"], 7);
    assert!(result["script"].as_str().unwrap().contains("--time-limit"));
}

#[test]
fn bad_common_flags_are_refused_before_any_work() {
    let check = |flag, value, words| refused(&["completions", "zsh", flag, value], "", words);
    check("--threads", "0", "--threads");
    check("--time-limit", "-1", "above 0");
    check("--plot", "a.jpg", ".svg or .png");
    check("--plot", "no/such/a.svg", "does not exist");
}

#[test]
fn the_time_limit_ends_a_read_that_never_does() {
    use std::process::{Command, Stdio};
    let mut child = Command::new(env!("CARGO_BIN_EXE_lav"))
        .args(["hilbert", "-", "--time-limit", "0.01"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let _open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("time limit"));
}
