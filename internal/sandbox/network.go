package sandbox

// Network is the part of a Config that says how calls reach the server.
type Network struct{}
