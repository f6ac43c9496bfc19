package released

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	// A flag's line has its short and long name, its type, and then its description.
	flagLine = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[a-z-]+(?: \w+)?)  +(.*)$`)
	// choices matches a description's list of the values that a flag takes.
	choices = regexp.MustCompile(`(?:^|: |any of )((?:[a-z][a-z-]*, )+[a-z][a-z-]*)`)
	word    = regexp.MustCompile(`[a-z][a-z-]*`)
)

// commandsRemain checks each command, flag, flag type and listed value of the release's help.
func commandsRemain(r release) error {
	stored, err := r.read("help.txt")
	errs := []error{err}
	for _, page := range strings.Split(string(stored), "$ netsynth")[1:] {
		command, before, _ := strings.Cut(page, "\n")
		after, err := r.run(append(strings.Fields(command), "--help")...)
		if err != nil || !strings.Contains(after, "Usage:\n  netsynth"+command+" ") {
			errs = append(errs, fmt.Errorf("the command%s is gone", command))
			continue
		}
		for _, flag := range flagLine.FindAllStringSubmatch(before, -1) {
			if err := flagRemains(flag[1], flag[2], flag[3], after); err != nil {
				errs = append(errs, fmt.Errorf("netsynth%s: %w", command, err))
			}
		}
	}
	return errors.Join(errs...)
}

func flagRemains(short, long, description, help string) error {
	flags := flagLine.FindAllStringSubmatch(help, -1)
	at := slices.IndexFunc(flags, func(flag []string) bool { return flag[2] == long && (short == "" || flag[1] == short) })
	if at < 0 {
		return fmt.Errorf("the flag %s is gone", strings.TrimPrefix(short+", "+long, ", "))
	}
	list := choices.FindStringSubmatch(description)
	if list == nil {
		return nil
	}
	offered := word.FindAllString(flags[at][3], -1)
	for value := range strings.SplitSeq(list[1], ", ") {
		if !slices.Contains(offered, value) && value != "or" {
			return fmt.Errorf("%s no longer offers %s", long, value)
		}
	}
	return nil
}
