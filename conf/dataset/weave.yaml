# Generated plain-weave cloth, in colour.
_target_: dppexp.data.pictures_generated.generated_picture
name: weave
size: 256
seed: 0
grey: false
