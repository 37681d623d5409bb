// Verifies a log over HTTP with Go's sumdb packages and torchwood, and prints what it read.
//
//	go-tlog-verifier URL VERIFIER_KEY FIRST_INDEX [EARLIER_CHECKPOINT...]
package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"os"
	"strconv"

	"filippo.io/torchwood"
	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

type withAPIKey struct{}

func (withAPIKey) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	request.Header.Set("Authorization", "Bearer "+os.Getenv("VOUCHD_API_KEY"))
	return http.DefaultTransport.RoundTrip(request)
}

func check(step string, err error) {
	if err != nil {
		log.Fatalf("%s: %v", step, err)
	}
}

func must[T any](value T, err error) T {
	check("setting up", err)
	return value
}

func openCheckpoint(signed []byte, verifier note.Verifier) tlog.Tree {
	opened, err := note.Open(signed, note.VerifierList(verifier))
	check("signature", err)
	checkpoint, err := torchwood.ParseCheckpoint(opened.Text)
	check("checkpoint", err)
	if checkpoint.Origin != verifier.Name() {
		log.Fatalf("checkpoint: it is of %s", checkpoint.Origin)
	}
	return checkpoint.Tree
}

func main() {
	log.SetFlags(0)
	ctx, verifier, first := context.Background(), must(note.NewVerifier(os.Args[2])), must(strconv.ParseInt(os.Args[3], 10, 64))
	httpClient := &http.Client{Transport: withAPIKey{}}
	fetcher := must(torchwood.NewTileFetcher(os.Args[1], torchwood.WithHTTPClient(httpClient), torchwood.WithConcurrencyLimit(4)))
	client := must(torchwood.NewClient(fetcher))
	tree := openCheckpoint(must(fetcher.ReadEndpoint(ctx, "checkpoint")), verifier)

	for _, signed := range os.Args[4:] {
		earlier := openCheckpoint([]byte(signed), verifier)
		proof, err := tlog.ProveTree(tree.N, earlier.N, torchwood.TileHashReaderWithContext(ctx, tree, fetcher))
		check("proof", err)
		check("consistency", tlog.CheckTree(proof, tree.N, tree.Hash, earlier.N, earlier.Hash))
	}

	digest, next := sha256.New(), first
	// Entries stops before a partial bundle, unless it starts there.
	for next < tree.N {
		for _, entry := range client.Entries(ctx, tree, next) {
			digest.Write(entry)
			next++
		}
		check("entries", client.Err())
	}
	// Entry checks an inclusion proof.
	oldest, _, err := client.Entry(ctx, tree, first)
	check("inclusion", err)
	check("output", json.NewEncoder(os.Stdout).Encode(map[string]any{
		"size": tree.N, "read": next - first, "sha256": fmt.Sprintf("%x", digest.Sum(nil)), "oldest": json.RawMessage(oldest),
	}))
}
