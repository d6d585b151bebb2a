"""Recipes: what is held, what is loaded, and in which order."""

# Raised whenever a change to the mesh, the decks or the measures alters results, so that stores
# solve again.
MODEL_VERSION = 6
