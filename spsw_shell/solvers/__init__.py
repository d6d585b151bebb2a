"""The programs that solve a model: CalculiX for shells, and OpenSees for strips."""
