# Minutes: every figure is recognisable.
name: quick
size: 1000
