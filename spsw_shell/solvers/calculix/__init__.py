"""The CalculiX adapter: write decks, run and watch ccx, read its output."""
