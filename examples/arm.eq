# The joint angles that bring the hand of a planar arm to the point (2, 2), pointing up. Its links
# have lengths 2, 1 and 1.
#
#   psolve --real arm.eq

let R(t) = [[cos(t), -sin(t)], [sin(t), cos(t)]]

vars shoulder, elbow, wrist
let hand = R(shoulder)*([2, 0] + R(elbow)*([1, 0] + R(wrist)*[1, 0]))
let direction = R(shoulder)*R(elbow)*R(wrist)*[1, 0]

hand = [2, 2]
direction = [0, 1]
