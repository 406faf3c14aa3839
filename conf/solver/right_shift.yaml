# Recovery by hand: push work later, in its planned order, until it fits.
name: right_shift
