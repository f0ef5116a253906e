package overload

import "coresim/topology"

// Excess returns how many classes are being shed from one upwards: 0 if that is not, and 1 if it is the highest that is.
func (c *Control) Excess(class topology.Class) int { return max(0, c.level-c.rank[class]) }
