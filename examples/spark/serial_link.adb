package body Serial_Link with SPARK_Mode is

   function Check_Byte (F : Frame) return Byte is
      Total : Byte := 0;
   begin
      for I in 1 .. F.Length loop
         Total := Total + F.Data (I);
         pragma Loop_Invariant (Total = Sum (F.Data, I));
      end loop;
      return -(Byte (F.Length) + Total);
   end Check_Byte;

   ----------------------------------------------------------------------------------------------------------------
   --  The ring buffer.

   procedure Clear (Q : out Queue) is
   begin
      Q := (Bytes => (others => 0), Oldest => 0, Used => 0);
   end Clear;

   procedure Put (Q : in out Queue; Item : Byte) is
   begin
      Q.Bytes (Slot_Of (Q, Q.Used)) := Item;
      Q.Used := Q.Used + 1;
   end Put;

   --  With no contract, this is verified at each call.
   procedure Forget_Oldest (Q : in out Queue) is
   begin
      Q.Oldest := Slot_Of (Q, 1);
      Q.Used := Q.Used - 1;
   end Forget_Oldest;

   procedure Get (Q : in out Queue; Item : out Byte) is
   begin
      Item := Q.Bytes (Q.Oldest);
      Forget_Oldest (Q);
   end Get;

   procedure Overwrite (Q : in out Queue; Item : Byte; Lost : out Boolean) is
   begin
      Lost := Is_Full (Q);
      if Lost then
         Forget_Oldest (Q);
      end if;
      Put (Q, Item);
   end Overwrite;

   ----------------------------------------------------------------------------------------------------------------
   --  Sending.

   procedure Encode (F : Frame; Line : in out Bytes) is
   begin
      Line (1) := Start_Byte;
      Line (2) := Byte (F.Length);
      for I in 1 .. F.Length loop
         Line (I + 2) := F.Data (I);
         pragma Loop_Invariant (Line (1) = Start_Byte and Line (2) = Byte (F.Length));
         pragma Loop_Invariant (for all K in 1 .. I => Line (K + 2) = F.Data (K));
      end loop;
      Line (Line'Last) := Check_Byte (F);
   end Encode;

   procedure Send (F : Frame; Q : in out Queue; Sent : out Boolean) is
      Line : Bytes (1 .. F.Length + Overhead) := (others => 0);
   begin
      Sent := Line'Length <= Capacity - Q.Used;
      if not Sent then
         return;
      end if;
      Encode (F, Line);
      for I in Line'Range loop
         Put (Q, Line (I));
         pragma Loop_Invariant (Q.Used = Q.Used'Loop_Entry + I);
      end loop;
   end Send;

   ----------------------------------------------------------------------------------------------------------------
   --  Receiving.

   procedure Take (R : in out Receiver; Item : Byte; Outcome : out Event) is

      procedure Await_Rest is
      begin
         R.State := (if R.Received = R.Current.Length then At_Check else In_Payload);
      end Await_Rest;

   begin
      Outcome := Nothing;
      case R.State is
         when Hunting =>
            if Item = Start_Byte then
               R.State := At_Length;
            end if;

         when At_Length =>
            if Item > Longest then
               Outcome := Too_Long;
               R.State := Hunting;
            else
               R.Current := (Empty_Frame with delta Length => Natural (Item));
               R.Received := 0;
               Await_Rest;
            end if;

         when In_Payload =>
            R.Received := R.Received + 1;
            R.Current.Data (R.Received) := Item;
            Await_Rest;

         when At_Check =>
            Outcome := (if Item = Check_Byte (R.Current) then Delivered else Corrupt);
            R.State := Hunting;
      end case;
   end Take;

   procedure Note (What : Event) with
     Global => (In_Out => Statistics),
     Post   => (for all E in Event => Statistics (E) >= Statistics'Old (E))
   is
      Times : Natural renames Statistics (What);
   begin
      if Times < Natural'Last then
         Times := Times + 1;
      end if;
   end Note;

   procedure Poll (R : in out Receiver; Q : in out Queue; F : out Frame; Found : out Boolean) is
      Item    : Byte;
      Outcome : Event;
   begin
      F := Empty_Frame;
      Found := False;
      while not Is_Empty (Q) loop
         pragma Loop_Invariant (Is_Consistent (R) and not Found);
         pragma Loop_Invariant (Q.Used <= Q.Used'Loop_Entry);
         pragma Loop_Invariant (for all E in Event => Statistics (E) >= Statistics'Loop_Entry (E));
         pragma Loop_Variant (Decreases => Q.Used);

         Get (Q, Item);
         Take (R, Item, Outcome);
         if Outcome /= Nothing then
            Note (Outcome);
         end if;
         if Outcome = Delivered then
            F := R.Current;
            Found := True;
            exit;
         end if;
      end loop;
   end Poll;

end Serial_Link;
