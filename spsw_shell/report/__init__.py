"""What a user sees of a run or a study: pages, contour pictures and plots."""
