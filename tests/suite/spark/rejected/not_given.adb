--  What a body that is not given may read and write.
procedure Not_Given is
   type Row is array (1 .. 9) of Integer;
   Shared : Row := (others => 0);
   Share  : Integer := 0;

   procedure Add (Into : in out Row) with Import, Global => Shared;
   function Next return Integer with Import, Global => (In_Out => Share);

   procedure Doubled is
   begin
      Add (Shared);
   end Doubled;

   procedure Guessed (Result : out Integer) is
      Seed : Positive;
      procedure Anything with Import;
   begin
      Anything;
      Result := 10 / Seed;
   end Guessed;

   procedure Unread is
      Seed : Positive;
      procedure Reader with Import, Global => Seed;
   begin
      Reader;
   end Unread;

   procedure Nested is
      package Counter is
         Count : Integer := 0;
      end Counter;
      procedure Anything with Import;
      procedure Idle with Global => null is
      begin
         Anything;
      end Idle;
   begin
      Idle;
   end Nested;
begin
   null;
end Not_Given;
