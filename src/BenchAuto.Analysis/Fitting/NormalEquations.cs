namespace BenchAuto.Analysis.Fitting;

internal static class NormalEquations
{
    /// <summary>
    /// Solves by Cholesky's method. An unknown whose column adds less than its <paramref name="least"/> to the
    /// columns before it cannot be told from them, and is left at zero.
    /// </summary>
    /// <param name="matrix">Symmetric; only the lower triangle is read, and it is overwritten.</param>
    public static double[] Solve(double[,] matrix, ReadOnlySpan<double> right, ReadOnlySpan<double> least)
    {
        var size = right.Length;
        var solution = right.ToArray();
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var sum = matrix[row, column];
                for (var k = 0; k < column; k++)
                {
                    sum -= matrix[row, k] * matrix[column, k];
                }

                matrix[row, column] = column < row ? sum / matrix[column, column] : sum > least[row] ? Math.Sqrt(sum) : double.PositiveInfinity;
                solution[row] = column < row ? solution[row] - matrix[row, column] * solution[column] : solution[row] / matrix[row, row];
            }
        }

        for (var row = size - 1; row >= 0; row--)
        {
            for (var k = row + 1; k < size; k++)
            {
                solution[row] -= matrix[k, row] * solution[k];
            }

            solution[row] /= matrix[row, row];
        }

        return solution;
    }
}
