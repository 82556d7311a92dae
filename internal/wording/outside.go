package wording

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"
)

// Outside ends a message that would have quoted a file outside the repository,
// and OutsideHelp goes with it.
const (
	Outside     = "nclint quotes nothing from outside the repository or, without one, the working folder"
	OutsideHelp = "to see the details, use a copy of the file that lies inside"
)

// Withheld takes the place of any message about the text of such a file.
const Withheld = "something is wrong here, but " + Outside

const digestPrefix = "sha256:"

// Digest tells a text from others without showing it.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return digestPrefix + hex.EncodeToString(sum[:])
}

// IsDigest says whether a text has the form of a Digest.
func IsDigest(text string) bool {
	return strings.HasPrefix(text, digestPrefix) && len(text) == len(digestPrefix)+2*sha256.Size
}
