// Package apiclient is all of rosterbox that knows Dropbox's wire: signing in,
// paging, batches, jobs, pacing and errors, over API v2 or the retired v1.
//
// It promises that
//   - a read is retried until it succeeds or the outage has lasted;
//   - a write that may have happened is never sent again: the caller gets an
//     [InDoubt] error and settles it with [Client.Lookup];
//   - all calls of a [Client] share one pace, which finds Dropbox's limit;
//   - a token goes only to the configured origin, and appears in no error;
//   - no type of the Dropbox SDK leaves the package.
package apiclient
