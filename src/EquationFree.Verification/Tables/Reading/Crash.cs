using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Reading;

/// <summary>What a program prints as it dies. Under a table that is no footer, since the table may be cut short.</summary>
internal static partial class Crash
{
    /// <exception cref="InputException">One of a file's last lines tells of a crash.</exception>
    public static void Refuse(IEnumerable<NumberedLine> ending, string source)
    {
        if (ending.FirstOrDefault(each => Sign().IsMatch(each.Text)) is not var (line, text))
            return;
        throw new InputException(
            Invariant($"{source}, line {line}: the table ends in {Wording.Quote(text)}, as after a crash. If it was none, use --skip."));
    }

    /// <summary>
    /// The words of shells, run-times, MPI and batch systems, unless they are denied or counted as none. A bare "error" is also what a
    /// method has, so it counts only at the start of a message in words.
    /// </summary>
    [GeneratedRegex("""
        (?<!\b(no|not|never|without|0)\s+)
        \b( segmentation[ ](fault|violation) | sig(segv|abrt|fpe|kill|term|bus|ill|int) | aborted | aborting | mpi_abort | diverged | killed
          | fatal | traceback | backtrace | core[ ]dumped | exception | bus[ ]error | illegal[ ]instruction | out[ ]of[ ]memory
          | terminate[ ]called | (received|caught|exited[ ]on)[ ]signal | (bad|error|abnormal)[ ]termination | panicked[ ]at
          | forrtl:[ ](severe|error) | runtime[ ]error | assertion\b.{0,200}\bfailed | due[ ]to[ ]time[ ]limit | keyboardinterrupt )\b
        (?!\s*[:=]\s*(0|no|none|false)\W*$)
        | ^\W*( terminated\W*$ | error[ ]stop\b | error[ ]in[ ]routine\b | (?-i:[A-Z][A-Za-z]+Error):[ ]\p{L}
              | (\S+:[ ]|\d+\]petsc[ ])? error ([ ]on[ ](proc|rank|node)\w*[ ]\d+)? \s*[:!][\s*-]*(?!(nan|inf|infinity|none)\b)\p{L} )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Sign();
}
