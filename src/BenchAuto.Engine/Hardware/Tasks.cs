namespace BenchAuto.Engine.Hardware;

internal static class Tasks
{
    /// <summary>Gives a task a result, for what takes only tasks that have one.</summary>
    public static async Task<bool> Done(Task task)
    {
        await task;
        return true;
    }
}
