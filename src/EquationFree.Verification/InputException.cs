namespace EquationFree.Verification;

/// <summary>Bad input, a missing program or a refused request. The message names the file, the place and the cause.</summary>
public sealed class InputException(string message, Exception? inner = null) : Exception(message, inner);
