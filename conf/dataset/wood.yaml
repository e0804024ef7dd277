# Generated wood grain, in colour.
_target_: dppexp.data.pictures_generated.generated_picture
name: wood
size: 256
seed: 0
grey: false
