// Package lifecycle is the whole state machine of a cloud PC. It is pure: Apply takes a PC, an event and the time, and
// returns the PC as it is afterwards, with the effects that must follow. The store saves the one and carries out the
// others in a single transaction.
//
// # The story of a PC
//
// A command never touches the cloud. It records a goal, and asks for a look (command.go). A look is one reading of the
// machine at the cloud. The PC is updated from what it shows (observe.go), and that leads to at most one write to the
// cloud (plan.go). The write is claimed once, sent, and reported (write.go), and then the machine is looked at again,
// until it is as the goal says and the PC is at rest.
//
//	creating ──> stopped ──> starting ──> running ──> stopping ──> stopped
//	                any of them ──> deleting ──> deleted
//	                a state in progress that fails ──> error, from which any command tries again
//
// Create. The machine's name is recorded before the create is sent, so a create whose answer is lost is searched for by
// name. A new machine boots by itself, and is stopped unless its customer asked for it to run.
//
// Start. The session begins when a look shows the machine on, and not when the start is accepted (session.go).
//
// Each minute. A minute is charged as it begins. The first that the balance or the daily cap refuses ends the session,
// as the stop timer does. Minutes during which the machine turns out to have been off are given back.
//
// Stop. The session ends the moment a stop is accepted. A machine that is on without a session is always stopped.
//
// Delete. The machine is stopped and then terminated. The PC is deleted once the cloud no longer has the machine.
//
// # Safeguards
//
//   - Every state in progress has a deadline, and a failed call is repeated only a few times before the PC shows
//     error (transition.go, write.go). A stop or a delete goes on being tried behind that.
//   - The dead-man switch has the cloud stop a machine soon after its funds end, should cloudpc be down (deadman.go).
//   - Keep-alive boots a stopped machine before the cloud reclaims its disk (keepalive.go).
//   - A machine counts as gone only after several misses, and not while many are missing (missing.go).
//   - The sweep asks for a look at any PC whose machine is not as expected (sweep.go).
//   - A machine that no PC owns is an orphan, which is stopped and kept for staff, or discarded (orphan.go).
package lifecycle
