import java.io.FileInputStream;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;
import org.verapdf.pdfa.results.TestAssertion;

/** Prints each PDF/A-3u rule that each file breaks, by veraPDF's library. */
public class PdfaCheck {
    public static void main(String[] paths) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        var flavour = PDFAFlavour.byFlavourId("3u");
        var foundry = Foundries.defaultInstance();
        for (String path : paths) {
            try (var parser = foundry.createParser(new FileInputStream(path), flavour)) {
                var result = foundry.createValidator(flavour, false).validate(parser);
                if (!result.isCompliant()) {
                    System.out.println(path + " does not conform");
                }
                for (TestAssertion failed : result.getTestAssertions()) {
                    System.out.println(path + " " + failed.getRuleId().getClause() + " " + failed.getMessage());
                }
            }
            System.out.println("checked " + path);
        }
    }
}
