// Package released holds only tests. They guard two promises: that programs written against a
// release keep working, and that the files it wrote keep opening.
//
// Each folder of testdata is named for a released commit, and was written by that commit's program
// through scripts/record_release.sh. Never edit one.
package released
