"""One module for each group of published checks. `spsw_shell.verify` gives the contract."""
