"""`python -m spsw_shell` is the `spsw` command."""

from spsw_shell.cli.app import main

if __name__ == "__main__":
    main()
