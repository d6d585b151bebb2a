"""The strip model of a wall, in OpenSees."""
