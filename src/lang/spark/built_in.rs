//! The predefined units that are in the subset, written in the subset.

/// The specification of the unit with this file name.
pub fn specification(file: &str) -> Option<String> {
    let empty = |name| format!("package {name} is end {name};");
    Some(match file {
        "ada.ads" => empty("Ada"),
        "ada-numerics.ads" => empty("Ada.Numerics"),
        "ada-numerics-big_numbers.ads" => empty("Ada.Numerics.Big_Numbers"),
        "ada-numerics-big_numbers-big_integers.ads" => {
            big_integers("Ada.Numerics.Big_Numbers.Big_Integers")
        }
        "spark.ads" => empty("SPARK"),
        "spark-big_integers.ads" => big_integers("SPARK.Big_Integers"),
        "interfaces.ads" => {
            format!(
                "package Interfaces is{}end Interfaces;",
                [8, 16, 32, 64, 128].map(machine_integers).concat()
            )
        }
        _ => return None,
    })
}

/// Whether the compiler supplies the library unit of this name and its children.
pub fn is_predefined(root: &str) -> bool {
    [
        "ada",
        "calendar",
        "gnat",
        "interfaces",
        "spark",
        "system",
        "text_io",
    ]
    .contains(&root)
        || root.starts_with("unchecked_")
}

fn machine_integers(bits: u32) -> String {
    let (ty, top) = (format!("Unsigned_{bits}"), bits - 1);
    let profile = format!("(Value : {ty}; Amount : Natural) return {ty} is\n     ");
    format!(
        "
   type Integer_{bits} is range -2 ** {top} .. 2 ** {top} - 1;
   type {ty} is mod 2 ** {bits};
   function Shift_Left {profile}(if Amount >= {bits} then 0 else Value * 2 ** Amount);
   function Shift_Right {profile}(if Amount >= {bits} then 0 else Value / 2 ** Amount);
   function Shift_Right_Arithmetic {profile}(if Value < 2 ** {top} \
      then Shift_Right (Value, Amount) else not Shift_Right (not Value, Amount));
   function Rotate_Left {profile}(Shift_Left (Value, Amount mod {bits}) \
      + Shift_Right (Value, {bits} - Amount mod {bits}));
   function Rotate_Right {profile}(Shift_Right (Value, Amount mod {bits}) \
      + Shift_Left (Value, {bits} - Amount mod {bits}));
"
    )
}

/// The lowering declares the unbounded types round this package.
fn big_integers(name: &str) -> String {
    let conversions = |kind| {
        format!(
            "
   generic
      type Int is (<>);
   package {kind}_Conversions is
      function To_Big_Integer (Arg : Int) return Big_Integer is (Big_Integer (Arg));
      function From_Big_Integer (Arg : Big_Integer) return Int is (Int (Arg))
        with Pre => Arg in Big_Integer (Int'First) .. Big_Integer (Int'Last);
   end {kind}_Conversions;"
        )
    };
    format!(
        "package {name} is
   subtype Big_Integer is Big_Integer;
   subtype Valid_Big_Integer is Big_Integer;
   subtype Big_Natural is Big_Natural;
   subtype Big_Positive is Big_Positive;
   function To_Big_Integer (Arg : Integer) return Big_Integer is (Big_Integer (Arg));
   function In_Range (Arg, Low, High : Big_Integer) return Boolean is (Arg in Low .. High);
   function To_Integer (Arg : Big_Integer) return Integer is (Integer (Arg))
     with Pre => Arg in Big_Integer (Integer'First) .. Big_Integer (Integer'Last);
   function Min (L, R : Big_Integer) return Big_Integer is (Big_Integer'Min (L, R));
   function Max (L, R : Big_Integer) return Big_Integer is (Big_Integer'Max (L, R));{}
end {name};",
        ["Signed", "Unsigned"].map(conversions).concat()
    )
}
