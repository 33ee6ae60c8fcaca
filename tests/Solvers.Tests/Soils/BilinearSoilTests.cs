using HybridController.Solvers.Soils;

namespace HybridController.Solvers.Tests.Soils;

public class BilinearSoilTests
{
    [Test]
    public void TheLoopIsAParallelogramWithAnElasticRangeOfTwiceTheYieldStrain()
    {
        SoilCells cells = new BilinearSoil(0.001, 0.4).CreateCells(1e6, [0], 0.001);
        double[] stress = [0];
        foreach ((double strain, double expected) in new[] { (0.001, 1000), (0.003, 1800), (0.001, -200), (-0.003, -1800), (0, 600) })
        {
            cells.Load([strain], stress);
            Assert.That(stress[0], Is.EqualTo(expected).Within(1e-9));
        }
    }
}
