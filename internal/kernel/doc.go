// Package kernel is the lowest floor, which has no telephony in it: the loop (sim), the stream of events (event),
// the dynamic value (tree), bounded and large tables (recent, paged), and optional parts (lazy).
package kernel
