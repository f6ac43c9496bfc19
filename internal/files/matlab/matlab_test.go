package matlab

import (
	"fmt"
	"strings"
	"testing"
)

var library = Library{Functions: map[string][]Constant{"idx": {{"ONE", 1}, {"TWO", 2}}}, DefineAll: "constants"}

// outcome is x as "rows×columns [entries]", or the line and reason why it is not known.
func outcome(source string) string {
	script, err := Run(source, library)
	if err != nil {
		return fmt.Sprint(err.(*Fault).Line, ": ", err) //nolint:errorlint // as Run says
	}
	x := script.Variables.Fields["x"]
	switch {
	case x == nil:
		return "unset"
	case x.Unknown != nil:
		return fmt.Sprint(x.Unknown.Line, ": ", x.Unknown)
	}
	return fmt.Sprintf("%d×%d %v", x.Rows, x.Columns, x.data)
}

func TestValues(t *testing.T) {
	for source, want := range map[string]string{
		"x = [1 -2, 3 - 1; 50/3*3 -2^2 +.5e1]":                               "2×3 [1 -2 2 50 -4 5]",
		"a = 2; x = [a -a a - a a-a (a) a' - 1]":                             "1×6 [2 -2 0 0 2 1]",
		"x = [1, ... more\n 2 % note\n 3 4 # note\n]":                        "2×2 [1 2 3 4]",
		"%{\nx = 1\n%}\nx = 2 %{\nx = x + 1":                                 "1×1 [3]",
		"x = 2^-1 + 2^3^2 - -1":                                              "1×1 [65.5]",
		"x = [12/sqrt(16) -Inf 'it''s' what]":                                "1×4 [3 -Inf NaN NaN]",
		"x = [1 2; 3 4]; x(:, [2 1]) = x(:, [1, 2]) / 1e1":                   "2×2 [0.2 0.1 0.4 0.3]",
		"x = [1 2 3; 4 5 6]; x = x(end, 2:end)":                              "1×2 [5 6]",
		"x = [1 2 3]; x(end) = 7":                                            "1×3 [1 2 7]",
		"x = [1 2; 3 4]; x = [x' [5; 6]; 7:9]":                               "3×3 [1 3 5 2 4 6 7 8 9]",
		"x = [1 9; Inf 9]; x(isinf(x(:, 1)), 2) = 0":                         "2×2 [1 9 +Inf 0]",
		"x = [1 2; 3 4]; k = find(x(:,1) > 5); x(k, 1) = x(k, 2);":           "2×2 [1 2 3 4]",
		"[a, ~] = idx; [b c] = idx(); x = [a b c]":                           "1×3 [1 1 2]",
		"constants; x = TWO":                                                 "1×1 [2]",
		"s.a.b = 3; t = s; s.a.b = 4; x = t.a.b * s.a.b":                     "1×1 [12]",
		"x = 1; if 0, x = 2; scale; elseif x == 1 x = 3; else x = 4; end":    "1×1 [3]",
		"function x = f(y)\nx = 1;\nreturn;\nx = 2;\nend\nfunction g\nx = 3": "1×1 [1]",
		"x = 1; y = mystery(x, 'a]'); z = {'}'; 2}; disp(y); format long":    "1×1 [1]",
		"x = [1 zeros(1,2) 4; ones(1, 3) 5]":                                 "2×4 [1 0 0 4 1 1 1 5]",
		"x = [1 repmat([2 zeros(1, ones(1))], 1, 2) 3]":                      "1×6 [1 2 0 2 0 3]",
		"x = [repmat([1; 2], [1 2]) eye(2) 3*ones(2, 1)]":                    "2×5 [1 1 1 0 3 2 2 0 1 3]",
		"x = repmat([1 2], 2)":                                               "2×4 [1 2 1 2 1 2 1 2]",
		"x = [Inf(1, 2) NaN(1) zeros(1, 0) zeros(1, -1) zeros]":              "1×4 [+Inf +Inf NaN 0]",
		"x = [1 2 3; 4 5 6]; x = [size(x) size(x, 2) numel(x) length(x)]":    "1×5 [2 3 3 6 3]",
		"x = [1; 2]; x = [x zeros(size(x))]":                                 "2×2 [1 0 2 0]",
		"x = [1 2 3]; x = x(true(1, 3))":                                     "1×3 [1 2 3]",
		"x = [round(2.5) floor(-.5) ceil(.5) fix(-1.5) -2*what]":             "1×5 [3 -1 1 -1 NaN]",
		"x = 1; for k = 1:3, y(k) = k; end":                                  "1×1 [1]",
	} {
		if got := outcome(source); got != want {
			t.Errorf("%s\ngives %s, want %s", source, got, want)
		}
	}
}

func TestWhatIsNotRunIsNeverSkipped(t *testing.T) {
	for source, want := range map[string]string{
		"x = 1\nx = scale(2, x)":                                     `2: comes from code that is not run: "scale"`,
		"x = 1\nfor k = 1:2, x = 2 * x; end":                         `2: comes from code that is not run: it is set within "for"`,
		"x = 1\nif exist('y')\nelse\nx = 2\nend":                     "2: comes from code that is not run: it is set under a condition",
		"x = 1\nif y, return, end\nx = 2":                            "2: whether this line returns",
		"x = 1\nedit_case":                                           `2: "edit_case" may change the case`,
		"x = 1\ny = evalc('x = 2')":                                  `2: "evalc" may change the case`,
		"x = [1 2]\nx(3) = 1":                                        "2: comes from code that is not run: the index 3",
		"x = [1 2; 3 4]\nx(1, :) = []":                               "2: comes from code that is not run: 1 × 2 entries",
		"x = [1 2; 3 4]\nx = x * x":                                  `2: comes from code that is not run: "*"`,
		"x.a = 1\nx.('a') = 2":                                       "2: comes from code that is not run: a part",
		"x = 1\n[x, y] = deal(2, 3)":                                 `2: comes from code that is not run: "deal"`,
		"x = 1\nx += 1":                                              `2: "+" is not understood`,
		"x = [1 2\n3]":                                               "2: row 2: has 1 columns",
		"x = [1 2\n3 linspace(0, 1, 2)]":                             `2: comes from code that is not run: "linspace"`,
		"x = [1 [2 -abs(rand(1, 2))] 3]":                             `1: comes from code that is not run: "rand"`,
		"x = [1 zeros(1, rand()) 3]":                                 `1: comes from code that is not run: "rand"`,
		"y = rand(1, 2)\nx = [1 y 3]":                                `1: comes from code that is not run: "rand"`,
		"x = [1 what*[1 2] 3]":                                       `1: comes from code that is not run: "what"`,
		"x = [1 1:what 3]":                                           `1: comes from code that is not run: "what"`,
		"function x = f\nx = [1 pad 3]\nfunction z = pad\nz = [0 0]": `2: comes from code that is not run: "pad"`,
		"x = [1 zeros(1, 2, 3)]":                                     `1: comes from code that is not run: "zeros"`,
		"x = [1 ones(1, 1.5)]":                                       `1: comes from code that is not run: "ones"`,
		"x = [1 repmat(:, 2)]":                                       `1: comes from code that is not run: "repmat"`,
		"x = repmat(1:1e4, 1e7, 1e7)":                                "1: comes from code that is not run: it computes too many",
		"x = [5MW]":                                                  `1: "MW" is not understood`,
		"\nx = [1 2\n3 4":                                            "2: this table is never closed",
		"x = 1:6e7; x = [x x]":                                       "1: comes from code that is not run: it computes too many",
		"x = " + strings.Repeat("(", 1000):                           "1: the code is nested",
	} {
		if got := outcome(source); !strings.HasPrefix(got, want) {
			t.Errorf("%.80s\ngives %s, want %s", source, got, want)
		}
	}
}

func TestAHeadingStaysWithItsColumns(t *testing.T) {
	const heading = "%column_names% a b % and a remark\n"
	for source, want := range map[string]string{
		heading + "\n% more\nx = [1 2]":                                        "&{1 [a b]}",
		"x = [\n" + heading + "1 2]":                                           "&{2 [a b]}",
		heading + "y = [1 2]; x = y; x(1, 2) = 3; x = [2*x; 4 5]; x = x(2, :)": "&{1 [a b]}",
		heading + "y = [1 2]\nx = [3 4]":                                       "<nil>",
		heading + "x = [1 2]; x = x(:, [2 1])":                                 "<nil>",
		"%{\n" + heading + "%}\nx = [1 2]":                                     "<nil>",
	} {
		script, err := Run(source, library)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(script.Variables.Fields["x"].Heading); got != want {
			t.Errorf("%s\ngives %s, want %s", source, got, want)
		}
	}
}

func FuzzRun(f *testing.F) {
	f.Add("%column_names% a b\nx = [repmat(eye(2), [1 2]) zeros(size(ones(2, 0)))]")
	f.Add("function m = c\nm.b = [1 -2; 3/4 sqrt(2)];\n[A, B] = idx;\nif A < 2, k = find(isinf(m.b(:, B)) & 1); m.b(k, [A B]) = m.b(end:-1:1, :)' ^ 2; end\nfor i = 1:2, x{i} = 'a'; end")
	f.Fuzz(func(t *testing.T, source string) {
		script, err := Run(source, library)
		if err != nil {
			return
		}
		for name, v := range script.Variables.Fields {
			if len(v.data) != v.Rows*v.Columns {
				t.Errorf("%s is %d × %d, with %d entries", name, v.Rows, v.Columns, len(v.data))
			}
		}
	})
}
