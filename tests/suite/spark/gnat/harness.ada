with Ada.Exceptions; use Ada.Exceptions;
with Ada.Sequential_IO;
with Ada.Text_IO; use Ada.Text_IO;
package body Harness is
   package Numbers is new Ada.Sequential_IO (Number);
   Inputs : Numbers.File_Type;

   function Get return Number is
      Result : Number;
   begin
      Numbers.Read (Inputs, Result);
      return Result;
   end Get;

   procedure Put (Value : Number) is
   begin
      Put (" " & Value'Image);
   end Put;

   --  Prints a line for each run: the outputs, or the exception.
   procedure Repeat (Try : access procedure) is
   begin
      for Run in 1 .. Get loop
         begin
            Try.all;
         exception
            when E : others => Put ("!" & Exception_Name (E) & " " & Exception_Message (E));
         end;
         Put_Line (" ;");
      end loop;
   end Repeat;

   --  TRANSFERS
begin
   Numbers.Open (Inputs, Numbers.In_File, "inputs");
end Harness;
