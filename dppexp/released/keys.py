"""Keys that a released experiment took, and that change none of its runs today."""

_PHOTOGRAPHED = "baselines matching more_colour portraits reduction scales wavelets"

#: By experiment and key, what to tell the user. Any other key that no run takes is refused.
IDLE_KEYS = {
    (f"textures/{name}", "dataset.seed"): (
        "the pictures are photographs. For a generated one, add dataset=pebbles"
    )
    for name in _PHOTOGRAPHED.split()
}
