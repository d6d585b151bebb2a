"""Quick estimates of a wall's earthquake response: capacity spectrum and modal pushover."""
