"""Make the synthetic typescript that ships as an example: `python -m tests.scans.sample`.

It has two deliberate slips. The moment of panel 4 is 9,720, typed 9,270 and added up as typed.
The shear on page 2 is 5,940, typed 5,490.
"""

from pathlib import Path

from tests.scans.typewriter import DPI, save_pdf, type_page

SAMPLE = Path(__file__).parents[2] / "sources" / "sample-scan" / "typescript.pdf"
LETTER = round(8.5 * DPI), 11 * DPI

PAGES = (
    """
        SYNTHETIC SAMPLE. NO SUCH BRIDGE OR THESIS EXISTS.


                  DESIGN OF A CONCRETE FOOTBRIDGE


        The deck is a slab on two girders. Each half of a girder is

    divided into six panels, and moments are taken about the pier.


                  TABLE 1. DEAD LOAD ON ONE GIRDER

          ___________________________________________________

           Panel        Load           Arm          Moment
                        lb.            ft.          ft. lb.
          ___________________________________________________

             1          1,240          1.5           1,860

             2          1,180          4.5           5,310

             3          1,125          7.5           8,437

             4          1,080          9.0           9,270

             5            960         12.5          12,000

             6            915         15.5          14,182
                       ______                      _______
           Total        6,500                       51,059


        The centre of gravity of the load lies at

             x = 51,059 / 6,500 = 7.86 ft.

    from the pier.
""",
    """
                                 - 2 -


        The slab spans 12 ft. and carries 990 lb. per foot.


                  990 x 12^2
             M = ___________ = 17,820 ft. lb.
                      8


             V = 990 x 6 = 5,490 lb.


                     TABLE 2. ESTIMATE OF COST


          Item                                        Cost

          Concrete ............................... $412.50

          Reinforcing steel ......................  186.20

          Forms ..................................   94.75

          Railing ................................   58.00
                                                   _______
          Total .................................. $751.45



        This page was made by a program, with slips put in on purpose.
""",
)

if __name__ == "__main__":
    SAMPLE.parent.mkdir(exist_ok=True)
    pages = [type_page(text, LETTER, wear=0.8, seed=n) for n, text in enumerate(PAGES)]
    save_pdf(pages, SAMPLE, title="Synthetic sample typescript", quality=60)
