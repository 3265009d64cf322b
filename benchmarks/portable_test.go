package benchmarks_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/bdmst/bdmst/benchmarks"
	"github.com/bdmst/bdmst/model/proof"
)

// The shards of a suite may run on different processors, and must have the same problems.
func TestPortableSuites(t *testing.T) {
	digests := map[string]string{"shapes": "c3bb2ad1938d8a96", "plans": "7a1f0f82aae79b9f"}
	for _, suite := range benchmarks.Suites() {
		want, generated := digests[suite.Name]
		if !generated {
			continue
		}
		digest := sha256.New()
		for _, c := range must(suite.Comparison(benchmarks.SuiteOptions{})).Cases {
			fingerprint := proof.Fingerprint(c.Problem)
			digest.Write(fingerprint[:])
		}
		if got := fmt.Sprintf("%.8x", digest.Sum(nil)); got != want {
			t.Errorf("the suite %s has the digest %s, want %s", suite.Name, got, want)
		}
	}
}
