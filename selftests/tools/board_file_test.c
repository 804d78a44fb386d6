// SPDX-License-Identifier: GPL-2.0
/* A board's file, by --check and --preview: its language, its rules and its mistakes. */
#include "kselftest_harness.h"
#include "random.h"
#include "rig.h"
#include "run.h"

#define PATH		"/tmp/b.feed"
#define LINES(name)	"[value " name "]\nexec = " name "\nhold = 5\n"
/* They take up ten lines. */
#define VALUES		LINES("a") LINES("b") "[value w]\nscale = sics\ninput = /dev/w\n\n"

static struct run run;

FIXTURE(file) {
};

FIXTURE_SETUP(file)
{
	make_mounts_private();
	cover_with_empty_folder("/tmp");
}

FIXTURE_TEARDOWN(file)
{
}

/* Gives all that it prints. */
static const char *preview(const char *sections, const char *pairs)
{
	FILE *file = fopen(PATH, "w");

	fprintf(file, VALUES "%s\n", sections);
	fclose(file);

	return run_whole(&run, "leddisplayctl feed --config " PATH " --preview %s", pairs) ?
	       run.err : run.out;
}

TEST_F(file, templates)
{
	static const char *const cases[][3] = {
		{ "{a}/{ B }", "a=007 'b=x {a}'", "007/x {a}" },
		{ "{a + b}", "a=12.50 b=0,5", "13.00" },
		{ "{a * 1,5}", "'a=41,000.5 kg'", "61500.75" },
		{ "{1 / 3 * 3:15}", "", "1.000000000000000" },
		{ "{a:2} {-a:2}", "a=2.675", "2.68 -2.68" },
		{ "{a - b:+0} {b - a:+0} {a - a:+1}", "a=5 b=3", "+2 -2 +0.0" },
		{ "{a:0}", "a=-0.4", "0" },
		{ "{2 + 3 * 4 - (1 - 2) - 10 / 4 / 5:1}", "", "14.5" },
		{ "{min(a, b, 4)} {max(0,a)} {abs(-a)}", "a=7 b=9", "4 7 7" },
		{ "{a:m.ss} {a:m:ss} {a:h.mm} {a:h:mm} {a:h:mm:ss}", "a=3725",
		  "62.05 62:05 1.02 1:02 1:02:05" },
		{ "{a:m:ss} {b:h:mm}", "a=-59.5 b=-59", "-1:00 0:00" },
		{ "{a|--:--} {1 / b:1|n/a} {b + 1|?}", "b=0", "--:-- n/a 1" },
		{ "{a + 1|?}", "a=unavailable", "?" },
		{ "{a + 0|?} {b + 0}", "a=1/2 'b=5 m3'", "? 5" },
		{ "{a * a|?}", "a=1e40", "?" },
		{ "{{{a}}}", "a=1", "{1}" },
		{ "{now:%d.%m. %H:%M} {weekday}", "now=2026-03-01T06:30", "01.03. 06:30 7" },
		{ "{days(a)} {days(b)|?}", "now=2024-03-01 a=2023-02-28 b=2023-02-29", "367 ?" },
		{ "{since(a)} {since(b)|?}", "a=1 b=1 'since(a)=12'", "12 ?" },
		{ "{w} {w.unit} {w.stable}{w.net} {w.status}", "w=1.50 'w.status=kg stable'",
		  "1.50 kg 10 kg stable" },
		{ "{w|?} {w.status}", "w.status=over", "? over" },
		{ "\" No. #{a} \"", "a=5", " No. #5 " },
	};
	char section[256], wanted[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(section, "[show d]\ntext = %s", cases[i][0]);
		sprintf(wanted, "d text=%s\n", cases[i][2]);
		EXPECT_STREQ(wanted, preview(section, cases[i][1]));
	}
}

TEST_F(file, tests)
{
	static const char *const cases[][3] = {
		{ "a > 30", "'a=35.5 C'", "text=y" }, { "a != b", "a=1.0 b=1", "text=n" },
		{ "a + 0.2 = 0.3", "a=0.1", "text=y" },
		{ "a <= 1 and b >= 2", "a=1 b=2", "text=y" },
		{ "a < 1 and b > 2", "a=1", "expired=1" },
		{ "a < 1", "a=unavailable", "expired=1" },
		{ "a = \"Run then\"", "'a=RUN THEN '", "text=y" },
		{ "\"x\" != a", "a=x", "text=n" },
		{ "time >= 22:00", "now=2026-01-01T22:00", "text=y" },
		{ "6:00 <= time", "now=2026-01-01T05:59:59", "text=n" },
	};
	char section[256], wanted[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(section, "[show d]\nwhen = %s then text=y\nelse = text=n", cases[i][0]);
		sprintf(wanted, "d %s\n", cases[i][2]);
		EXPECT_STREQ(wanted, preview(section, cases[i][1])) TH_LOG("%s", cases[i][0]);
	}
}

TEST_F(file, rules)
{
	static const char *const cases[][3] = {
		{ "[show d e]\ntext = {a}\n[show e]\nif = a > 1\narea0/text = HI", "a=2",
		  "d text=2\ne text=HI\n" },
		{ "[show d]\ntext = {a}\n[show d]\nif = b > 1\ntext = HI", "a=2", "d expired=1\n" },
		{ "[show d]\ntext = {b}\n[show d]\nif = a > 1\ntext = HI", "a=2", "d text=HI\n" },
		{ "[show d]\nif = a > 5\narea2/text = {b}", "a=2", "d area2/expired=1\n" },
		{ "[show d]\nwhen = b > 1 then color=red\nelse = color=green\n[show d]\ntext = {a}",
		  "a=2", "d expired=1\n" },
		{ "[show d]\ntext = {b}\ncolor = green\n[show d]\ntext = {a}\ncolor = red", "a=2",
		  "d text=2\nd color=red\n" },
		{ "[show d]\ntext = {a}\n[show d]\ndp = {b}", "a=2", "d expired=1\n" },
		{ "[show d]\ntext = {a}\n[show d]\nseconds = 1\nif = a = 1\ncolor = green", "a=2",
		  "d expired=1\n" },
		{ "[show d]\ntext = {a}\n[show d]\nbrightness = {b}", "a=2", "d text=2\n" },
		{ "[show d]\nwhen = a = 1 then text={b}\nelse = text=\"a b\"{a + 1}", "a=2",
		  "d text=a b3\n" },
		{ "[show d]\ntext = {a}\nwhen = a = 0 then text=FULL\nelse =", "a=2",
		  "d text=2\n" },
		{ "[show d]\nseconds = 1\ntext = {a}\n[show d]\nseconds = 1\nif = a = 0\ntext = x\n"
		  "[show d]\nseconds = 0,5\narea1/text = {b}", "a=2",
		  "d text=2\nd area1/expired=1\nd expired=1\nd area1/expired=1\n" },
		{ "[show d]\ntext = {w}\nstatus = {w.status}\n[show d]\nif = a = 2\ntext = STOP",
		  "a=2 w=5 w.status=kg", "d text=STOP\nd status=\n" },
		{ "[show \"d 1\"]\nwhen = a != \"\" then text={a}\nelse =", "'a=1\" color={b}'",
		  "d 1 text=1\" color={b}\n" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i][2], preview(cases[i][0], cases[i][1]));
}

static long long divide_rounding(long long dividend, long long divisor)
{
	long long whole = dividend / divisor, rest = dividend % divisor;

	if (2 * llabs(rest) < llabs(divisor))
		return whole;
	return whole + ((dividend < 0) == (divisor < 0) ? 1 : -1);
}

TEST_F(file, sums_agree_with_whole_numbers)
{
	static char sections[16384], wanted[16384];
	char *section = sections, *line = wanted;

	TH_LOG("seed %u", seed_from_environment());
	for (int i = 0; i < 200; i++) {
		/* In hundredths, with small divisors so that halves are frequent. */
		int x = below(200000) - 100000, y = below(3000);
		int z = below(16) - 8 ?: 8;
		long long tenths = divide_rounding((x - y) * 5LL, z * 10);

		section += sprintf(section, "[show d%d]\ntext={(%d/100 - %d.%02d) * 5 / %d:1}\n", i,
				   x, y / 100, y % 100, z);
		line += sprintf(line, "d%d text=%s%lld.%lld\n", i, tenths < 0 ? "-" : "",
				llabs(tenths) / 10, llabs(tenths) % 10);
	}
	EXPECT_STREQ(wanted, preview(sections, ""));
}

TEST_F(file, a_value_is_adjusted_in_order)
{
	const char *board = "[value r]\ninput = bus0\nregister = 1:0\npoint = 1\nfactor = 2\n"
			    "offset = 1\ndecimals = 0\ninvalid = 0xffff\n"
			    "[show d]\ntext = {r} {r * 2:1}";

	EXPECT_STREQ("d text=44 88.0\n", preview(board, "r=217"));
	EXPECT_STREQ("d expired=1\n", preview(board, "r=-1"));
	EXPECT_STREQ("d text=? 1.845\n",
		     preview("[value f]\ninput = bus0\nregister = 1:0\nvalue-type = float\n"
			     "invalid = 1e20\n[value g]\ninput = bus0\nregister = 1:2\n"
			     "value-type = ifloat\npoint = 1\n[show d]\ntext = {f|?} {g}",
			     "f=100000000000000000000 g=18.45"));
	EXPECT_PART("there is no value 'x'", preview(board, "x=1"));

	write_text(PATH, "factor = 0.0337\ndecimals = 0\nshow = {value} L\ndisplay = d\n");
	EXPECT_RUN(0, "leddisplayctl feed --config " PATH " --preview value=21480");
	EXPECT_STREQ("d text=724 L\n", run.out);
}

TEST_F(file, mistakes_have_a_line_a_column_and_what_was_expected)
{
	static const char *const mistakes[][2] = {
		{ "[show d]\ntext = \u00e4 {a + c}", ":12:15: there is no value 'c'" },
		{ "[show d]\ntext = {a / b}", ":12:14: a sum with '/' needs its decimals" },
		{ "[show d]\n  colour = red", ":12:3: no display has the property 'colour'" },
		{ "[show d]\narea99/text = 1", ":12:1: no display has" },
		{ "[show d]\ncolor = gren", ":12:9: color is" },
		{ "[show d]\nbrightness = 120%", "0% to 100%" },
		{ "[show d]\nhealth = ok", "only be read" }, { "[show d]\nclear = 1", "a command" },
		{ "[show d]\nmessage = x", "does not set message" },
		{ "[show d]\ntext = 1\narea0/text = 2", ":13:1: text is already set" },
		{ "[show d]\ntext = No. #{a}", ":12:11: ' #' starts a comment" },
		{ "[show d]\ntext = {a",
		  ":12:10: expected a sign, ':', '|' or '}', and not the end" },
		{ "[show d]\ntext = Line #3 {a}", "starts a comment" },
		{ "[show d]\nif = a > 1,000", ":12:10: that comma" },
		{ "[show d]\ntext = {a:02}", "0 to 15 decimals" },
		{ "[value c]\ninput = tcp://h:1\nregister = 255:0\n"
		  "[value e]\ninput = tcp://h:1\nregister = 1:0\nmodbus = rtu", "1 to 247" },
		{ "[show d]\ntext = a}", ":12:9: no '{' is open" },
		{ "[show d]\ntext = {(a}", "expected ')', not '}'" },
		{ "[show d]\ntext = {a:16}", "0 to 15 decimals" },
		{ "[show d]\ntext = {now}", "a format" },
		{ "[show d]\ntext = {now:%Q}", "strftime" },
		{ "[show d]\ntext = {time}", "{now:%H:%M}" },
		{ "[show d]\ntext = {a.net}", "scale" },
		{ "[show d]\ntext = {max(a, 1,5)}", ":12:17: write a point" },
		{ "[show d]\ntext = {since(a + 1)}", "expected ')'" },
		{ "[show d]\nif = a\ntext = 1", ":12:7: expected <, <=" },
		{ "[show d]\nif = a = 1 or b = 1\ntext = 1",
		  "expected 'and' or the end, not 'or'" },
		{ "[show d]\nif = a < \"x\"\ntext = 1", "by = or !=" },
		{ "[show d]\nif = time > 22\ntext = 1", "as in time < 06:00" },
		{ "[show d]\nif = time > 25:00\ntext = 1", "up to 24:00" },
		{ "[show d]\nwhen = a = 1 text=1", "expected 'then'" },
		{ "[show d]\nwhen = a = 1 then text=a b\nelse =",
		  ":12:26: expected NAME=TEMPLATE" },
		{ "[show d]\nwhen = a = 1 then text=1\n[show e]", ":12: expected an 'else'" },
		{ "[show d]\nelse = text=1", "'when' lines first" },
		{ "[show d]\nseconds = 0\ntext = 1", "0.1 to" }, { "[show d]", "something to set" },
		{ "[show]", "label" }, { "[show d d]", "twice" },
		{ "[page d]", ":11:2: expected [value" },
		{ "[show d]\nif = a = 1\ncolor = red", ":11: color of 'd' would outlast" },
		{ "[show d]\nwhen = a = 1 then blink=1\nelse = text=1", "blink of 'd' would" },
		{ "[show d]\nseconds = 1\ncolor = red\n[show d]\nseconds = 1\ntext = 1",
		  "outlast" },
		{ "", "expected a section [show" }, { "[value A]", "another value" },
		{ "[value time]", "built-in" }, { "[value a-b]", "a name is" },
		{ "[value c]\nexec = c", ":11: a value from lines needs 'hold'" },
		{ "[value c]\nexec = c\nhold = x", ":13:8: --hold is a number" },
		{ "[value c]\nwhen = else text=1", ":12:1: when does not say how" },
		{ "[value c]\ninput = /dev/w\nhold = 1",
		  "source of w, so both need the same 'scale'" },
		{ "[value c]\nexec = c\nscale = sics\nhold = forever", "would keep a weight" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		preview(mistakes[i][0], "");
		EXPECT_RUN(2, "leddisplayctl feed --check --config " PATH);
		EXPECT_PART(mistakes[i][1], run.err);
	}

	write_text(PATH, "display = d\n[show d]\ntext = 1\n");
	EXPECT_RUN(2, "leddisplayctl feed --check --config " PATH);
	EXPECT_PART(":1:1: expected trust-clock", run.err);
	write_text(PATH, "[show d]\ntext = 1\n");
	EXPECT_RUN(2, "leddisplayctl feed --check --decimals 1 --config " PATH);
	EXPECT_RUN(2, "leddisplayctl feed --check --config " PATH " d");
}

/* The exit code of a check of @head, @count times @piece and @closer each, and @tail. */
static int check_repeated(const char *head, const char *piece, const char *closer, int count,
			  const char *tail)
{
	FILE *file = fopen(PATH, "w");

	fputs(head, file);
	for (int i = 0; i < count; i++)
		fprintf(file, piece, i);
	fputs(*closer ? "1" : "", file);
	for (int i = 0; i < count; i++)
		fputs(closer, file);
	fputs(tail, file);
	fclose(file);

	return run_whole(&run, "leddisplayctl feed --check --config " PATH);
}

TEST_F(file, each_limit_is_where_it_is_said_to_be)
{
	static const struct {
		const char *head, *piece, *closer, *tail;
		int most;
	} limits[] = {
		{ "", "[value v%d]\nfile = /x\n", "", "[show d]\ntext = 1", 1000 },
		{ "", "[show d]\ntext = %d\n", "", "", 1000 },
		{ "[show", " d%d", "", "]\ntext = 1", 256 },
		{ "[show d]\ntext = {", "(", ")", "}", 32 },
		{ "[show d]\ntext = {", "9", "", "}", 40 },
		{ "[show d]\ntext = {1", "+1", "", "}", 127 },
		{ "[show d]\n",
		  "area%1$d/text=1\narea%1$d/x=1\narea%1$d/y=1\narea%1$d/scroll=1\n"
		  "area%1$d/show=1\narea%1$d/blink=1\narea%1$d/width=8\narea%1$d/height=8\n",
		  "", "", 4 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
		for (int over = 0; over < 2; over++)
			EXPECT_EQ(2 * over, check_repeated(limits[i].head, limits[i].piece,
							   limits[i].closer, limits[i].most + over,
							   limits[i].tail))
				TH_LOG("%zu: %s", i, run.err);
		EXPECT_PART("at most", run.err);
	}
	EXPECT_EQ(2, check_repeated("[show d]\ntext = {", "abs(", ")", 100000, "}"));
}

TEST_F(file, any_spelling)
{
	static const char board[] = "Trust_Clock=YES\r\n; x\r\n[ SHOW\td ] # y\r\n"
				    "When=N<1,5 AND n>0 THEN Area1/Text={MAX(n, 0):1}\r\nELSE=\r\n"
				    "[Value n]\r\nExec=\"n\"\r\nHOLD = Forever";
	char wide[2 * sizeof(board)] = "\xff\xfe";

	for (size_t i = 0; i < strlen(board); i++)
		wide[2 * i + 2] = board[i];
	for (int is_wide = 0; is_wide < 2; is_wide++) {
		write_file(PATH, is_wide ? wide : board, is_wide ? sizeof(wide) : strlen(board));
		EXPECT_RUN(0, "leddisplayctl feed --config " PATH " --preview n=1,25");
		EXPECT_STREQ("d area1/text=1.3\n", run.out);
	}
}

TEST_HARNESS_MAIN
