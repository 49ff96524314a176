using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>A burst on its way through the pool.</summary>
/// <param name="burst">The burst.</param>
/// <param name="answered">Called with the reply before anyone else learns of it.</param>
internal sealed class Job(Burst burst, Action<Reply, BurstResult>? answered = null)
{
    private readonly TaskCompletionSource<BurstResult> result = new();

    public Burst Burst => burst;

    public Task<BurstResult> Result => result.Task;

    /// <summary>Whether anyone still waits for it.</summary>
    public bool IsOpen => !Result.IsCompleted;

    /// <summary>How many workers were lost while they ran it.</summary>
    public int Victims { get; set; }

    /// <exception cref="FormatException">The reply has the wrong shape.</exception>
    public void Answer(Reply reply)
    {
        var answer = reply.Answer(burst);
        if (IsOpen)
            answered?.Invoke(reply, answer);
        result.TrySetResult(answer);
    }

    /// <summary>Gives it a result that was recorded earlier.</summary>
    public void Recall(BurstResult recorded) => result.TrySetResult(recorded);

    /// <summary>Fails the burst, unless it has its answer.</summary>
    public void Close(string reason) => result.TrySetResult(BurstResult.Failed(reason));
}
